#pragma once

#include <cstdint>
#include <memory>

#include "core/io/bytes.hpp"

namespace tallyseq {

// A piece of a stream, cut without regard to its content.
struct Chunk {
  // Chunks are numbered from 0 in stream order.
  uint64_t index = 0;
  // Exactly one chunk is the last; it may be empty.
  bool last = false;
  Buffer bytes;
  // The bytes before this are the source's working space.
  size_t start = 0;

  [[nodiscard]] Bytes content() const { return bytes.view().substr(start); }
};

// One thread's access to a ChunkSource, with the scratch space that the thread needs.
class ChunkCursor {
 public:
  virtual ~ChunkCursor() = default;
  // Takes the next chunk that no other cursor has taken. False when there is none left.
  // Other threads may wait on what a cursor holds, so it must be read to the end.
  virtual bool next(Chunk& chunk) = 0;
};

// A stream that several threads read together.
class ChunkSource {
 public:
  virtual ~ChunkSource() = default;
  virtual std::unique_ptr<ChunkCursor> open_cursor() = 0;
};

}  // namespace tallyseq
