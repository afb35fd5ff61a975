#pragma once

#include <string>

namespace tallyseq {

struct ReaderOptions {
  // Small enough that a chunk, inflated and decoded, stays in a core's own cache.
  static constexpr size_t kDefaultChunkSize = size_t{128} << 10U;

  size_t chunk_size = kDefaultChunkSize;
  bool ignore_missing_eof = false;
  unsigned cram_threads = 1;
  // An indexed FASTA file. Without one, CRAM records have neither bases nor qualities.
  std::string cram_reference;

  // About what a chunk of BGZF inflates to.
  [[nodiscard]] size_t inflated_chunk_size() const { return chunk_size * 4; }
};

}  // namespace tallyseq
