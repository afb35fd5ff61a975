#pragma once

#include <memory>

#include "core/alignment/reader_options.hpp"
#include "core/io/end_marker.hpp"
#include "core/io/raw_source.hpp"

namespace tallyseq {

// Decodes CRAM with htslib and presents it as uncompressed BAM.
std::unique_ptr<ChunkSource> decode_cram(std::unique_ptr<RawSource> raw,
                                         const ReaderOptions& options, EndMarkerPolicy& end_marker,
                                         RunState& state);

}  // namespace tallyseq
