#pragma once

#include "core/error.hpp"
#include "core/io/chunk_source.hpp"

namespace tallyseq {

// Reads a stream of chunks as if it were one run of bytes. Those that it returns stay valid until
// the next call.
class ByteStream {
 public:
  // `if_cut` is the message for taking more bytes than there are.
  ByteStream(ChunkCursor& cursor, Chunk& chunk, const char* if_cut)
      : cursor_(cursor), chunk_(chunk), if_cut_(if_cut) {}

  // How many bytes have been taken.
  [[nodiscard]] uint64_t offset() const { return offset_; }
  [[nodiscard]] Bytes unread() const { return held_.view().substr(start_); }

  // The unread bytes: at least `size` of them, unless the stream ends first.
  Bytes peek(size_t size) {
    while (unread().size() < size && !chunk_.last) pull();
    return unread();
  }

  Bytes take(size_t size) {
    const Bytes bytes = peek(size).substr(0, size);
    if (bytes.size() < size) throw_truncated(if_cut_);
    start_ += size;
    offset_ += size;
    return bytes;
  }

 private:
  void pull() {
    if (start_ > 0) {
      std::memmove(held_.data(), held_.data() + start_, held_.size() - start_);
      held_.resize(held_.size() - std::exchange(start_, 0));
    }
    cursor_.next(chunk_);
    held_.append(chunk_.content());
  }

  ChunkCursor& cursor_;
  Chunk& chunk_;
  const char* if_cut_;
  Buffer held_;
  size_t start_ = 0;
  uint64_t offset_ = 0;
};

}  // namespace tallyseq
