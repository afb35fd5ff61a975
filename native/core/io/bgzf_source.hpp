#pragma once

#include <memory>

#include "core/io/chunk_source.hpp"
#include "core/io/end_marker.hpp"
#include "core/io/file.hpp"

namespace tallyseq {

// Inflates BGZF and verifies every checksum. Each thread inflates the chunks that it takes.
std::unique_ptr<ChunkSource> inflate_bgzf(std::unique_ptr<ChunkSource> compressed,
                                          EndMarkerPolicy& end_marker, RunState& state);

// Finds a truncated BGZF file from its last bytes, without reading it. Passes any other file.
void check_bgzf_ending(const File& file, EndMarkerPolicy& end_marker);

}  // namespace tallyseq
