#pragma once

#include "core/value.hpp"

namespace tallyseq {

// Writes the rows of featureCounts' table, whose columns lib/counting/count-table.ts describes.
// It goes on from the place in `request` until `out` is full, and returns its size and the new
// place.
Members write_table_rows(const Value& request, char* out, size_t capacity);

}  // namespace tallyseq
