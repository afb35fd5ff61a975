#pragma once

#include <atomic>
#include <optional>

#include "core/io/file.hpp"
#include "core/io/sequential_source.hpp"

namespace tallyseq {

// A file's bytes as they are stored. Threads read a regular file side by side, and a pipe in turn.
class RawSource final : public SequentialSource {
 public:
  RawSource(File file, size_t chunk_size, RunState& state);

  // The first bytes, enough to tell the format. Reading starts with them all the same.
  [[nodiscard]] Bytes head() const { return head_.view(); }

  bool next(Chunk& chunk) override;

 private:
  bool read_regular(Chunk& chunk, uint64_t size);
  void fill(Chunk& chunk) override;

  File file_;
  std::optional<uint64_t> size_;
  size_t chunk_size_;
  RunState& state_;
  Buffer head_;
  std::atomic<uint64_t> next_regular_chunk_{0};
};

}  // namespace tallyseq
