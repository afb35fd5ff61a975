#pragma once

#include <memory>

#include "core/io/chunk_source.hpp"
#include "core/sync/run_state.hpp"

namespace tallyseq {

// Inflates ordinary gzip of one or more members. The format lets only one thread inflate at a time.
std::unique_ptr<ChunkSource> inflate_gzip(std::unique_ptr<ChunkSource> compressed,
                                          size_t chunk_size, RunState& state);

}  // namespace tallyseq
