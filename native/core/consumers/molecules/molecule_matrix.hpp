#pragma once

#include "core/consumers/molecules/read_store.hpp"
#include "core/value.hpp"

namespace tallyseq {

// Without UMIs, reads are counted.
enum class UmiMethod : uint8_t { None, Exact, Directional };

// Drains the store into a sparse matrix, row after row: row r has the entries from rowStarts[r] of
// `columns` and `counts`. `mostUmis` has each row's greatest number of distinct UMIs in one column,
// and `umiBases` their length, by which TypeScript judges whether they were too few.
// With `cells`, the store's columns are barcodes, and the matrix has the cell of each.
Value count_molecules(ReadStore& store, size_t rows, const std::vector<int32_t>& cells,
                      UmiMethod method);

}  // namespace tallyseq
