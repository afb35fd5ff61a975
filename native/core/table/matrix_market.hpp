#pragma once

#include "core/value.hpp"

namespace tallyseq {

// The `text` of the request, and then a line of Matrix Market for each entry `from` up to `to` of
// any SparseCounts in `cells`. They are compressed, into gzip that can be joined end to end.
std::vector<uint8_t> compress_matrix_lines(const Value& request);

}  // namespace tallyseq
