#pragma once

#include "core/io/end_marker.hpp"
#include "core/io/file.hpp"

namespace tallyseq {

// Verifies every checksum of a CRAM file, and its ending. htslib checks only the blocks that it
// decodes, and counting decodes neither bases nor qualities.
void verify_cram(const File& file, EndMarkerPolicy& end_marker, const RunState& state);

}  // namespace tallyseq
