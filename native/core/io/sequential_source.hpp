#pragma once

#include <atomic>

#include "core/io/chunk_source.hpp"
#include "core/sync/turnstile.hpp"

namespace tallyseq {

// A stream that can only be produced in order, so that threads take turns to fill their chunks.
// It needs no state per thread, so every cursor leads to the source itself.
class SequentialSource : public ChunkSource, public ChunkCursor {
 public:
  explicit SequentialSource(RunState& state) : run_state_(state), order_(state) {}

  std::unique_ptr<ChunkCursor> open_cursor() final { return std::make_unique<Forwarder>(*this); }

  bool next(Chunk& chunk) override {
    run_state_.throw_if_stopped();
    const uint64_t index = next_index_++;
    bool found = false;
    order_.pass(index, [&] {
      if (exhausted_) return;
      chunk.index = index;
      fill(chunk);
      exhausted_ = chunk.last;
      found = true;
    });
    return found;
  }

 private:
  struct Forwarder final : ChunkCursor {
    explicit Forwarder(ChunkCursor& source) : target(source) {}
    bool next(Chunk& chunk) override { return target.next(chunk); }
    ChunkCursor& target;
  };

  // Sets the chunk's bytes, and whether it is the last.
  virtual void fill(Chunk& chunk) = 0;

  RunState& run_state_;
  std::atomic<uint64_t> next_index_{0};
  Turnstile order_;
  bool exhausted_ = false;
};

}  // namespace tallyseq
