#pragma once

#include <libdeflate.h>

#include <memory>
#include <string>
#include <vector>

#include "core/inflate/interleaved_inflater.hpp"
#include "core/io/chunk_source.hpp"

namespace tallyseq {

// How messages name the block that starts at this offset of a file.
std::string describe_block(uint64_t offset);

// Inflates BGZF blocks and verifies their checksums. Each thread has its own.
class BgzfInflater {
 public:
  BgzfInflater();

  // Makes consecutive blocks, the first of them at `offset` in their file, the chunk's content.
  void inflate(const std::vector<Bytes>& blocks, uint64_t offset, Chunk& chunk);

 private:
  void inflate_with_libdeflate(const deflate::Stream& stream, uint32_t checksum);

  std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> decompressor_;
  deflate::InterleavedInflater interleaved_;
  std::vector<deflate::Stream> streams_;
};

}  // namespace tallyseq
