#pragma once

#include "core/consumers/molecules/read_store.hpp"
#include "core/value.hpp"

namespace tallyseq {

// Without UMIs, reads are counted.
enum class UmiMethod : uint8_t { None, Exact, Directional };

// Drains the store into a sparse matrix. `columns` has the column of each barcode or read group.
// The result also has `mostUmis`, each row's greatest number of distinct UMIs in one barcode, and
// `umiBases`, their length, by which TypeScript judges whether they were too few.
Value count_molecules(ReadStore& store, size_t rows, const Array<int32_t>& columns,
                      UmiMethod method);

}  // namespace tallyseq
