#pragma once

#include <memory>

#include "core/io/chunk_source.hpp"
#include "core/io/file.hpp"

namespace tallyseq {

// Decodes CRAM with htslib and presents it as uncompressed BAM, without bases or qualities.
// Those are the only fields that need the reference, so it is never looked up.
std::unique_ptr<ChunkSource> decode_cram(File file, size_t chunk_size, unsigned threads,
                                         RunState& state);

}  // namespace tallyseq
