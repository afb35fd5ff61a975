#pragma once

#include <atomic>
#include <optional>

#include "core/io/chunk_source.hpp"
#include "core/io/file.hpp"
#include "core/sync/turnstile.hpp"

namespace tallyseq {

// A file's bytes as they are stored. Threads read a regular file side by side, and a pipe in turn.
class RawSource final : public SharedChunkSource {
 public:
  RawSource(File file, size_t chunk_size, RunState& state);

  // The first bytes, enough to tell the format. Reading starts with them all the same.
  [[nodiscard]] Bytes head() const { return head_.view(); }

  bool next(Chunk& chunk) override;

 private:
  bool read_regular(Chunk& chunk, uint64_t size);
  bool read_stream(Chunk& chunk);

  File file_;
  std::optional<uint64_t> size_;
  size_t chunk_size_;
  RunState& state_;
  Buffer head_;
  std::atomic<uint64_t> next_index_{0};
  Turnstile stream_order_;
  bool stream_ended_ = false;
};

}  // namespace tallyseq
