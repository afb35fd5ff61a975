#pragma once

#include "core/io/chunk_source.hpp"
#include "core/io/end_marker.hpp"
#include "core/io/file.hpp"

namespace tallyseq {

// Copies a CRAM file to `out` for htslib, a container at a time, and does two things on the way.
//
// It verifies every checksum and the file's ending, since htslib checks only the blocks that it
// decodes. And with `waives_reference` it marks each container as needing no reference. Only bases
// depend on the reference, but htslib also loads it for the template lengths of a slice that holds
// several contigs.
void relay_cram(ChunkCursor& in, const File& out, bool waives_reference,
                EndMarkerPolicy& end_marker);

}  // namespace tallyseq
