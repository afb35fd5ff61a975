#pragma once

#include "core/io/chunk_source.hpp"

namespace tallyseq {

// The whole units (blocks, records or lines) that end within one chunk, in order.
struct Frame {
  // The unit that began in an earlier chunk, put together again; or empty.
  Buffer bridge;
  // The units that lie wholly in the chunk, in place.
  Bytes body;
};

// Cuts a stream of chunks at the boundaries of its units. Call it for each chunk in order.
//
// `Units` describes the format with two functions:
//   size_t whole(Bytes bytes)
//     the length of the whole units at the start of `bytes`; stops at a malformed one, never throws
//   bool complete(Buffer& partial, Bytes& bytes)
//     moves bytes to `partial` until it is one unit, and says if it is; throws if it is malformed
template <class Units>
class Framer {
 public:
  // `whole_if_aligned` is Units::whole(bytes). Chunks usually start on a boundary, so threads work
  // it out beforehand, which leaves almost nothing to do in order.
  void cut(Bytes bytes, size_t whole_if_aligned, Frame& frame) {
    frame.bridge.clear();
    frame.body = {};
    size_t whole = whole_if_aligned;
    if (!unfinished_.empty()) {
      if (!Units::complete(unfinished_, bytes)) return;
      frame.bridge.swap(unfinished_);
      whole = Units::whole(bytes);
    }
    frame.body = bytes.substr(0, whole);
    bytes.remove_prefix(whole);
    // Either the start of a unit, which is kept, or a malformed one, which throws.
    if (!bytes.empty()) Units::complete(unfinished_, bytes);
  }

  // The start of a unit that no chunk has ended yet.
  Buffer& unfinished() { return unfinished_; }

 private:
  Buffer unfinished_;
};

// Moves bytes to `partial` until it holds `size`, and says whether it does.
inline bool fill_to(size_t size, Buffer& partial, Bytes& bytes) {
  if (partial.size() < size) {
    const Bytes taken = bytes.substr(0, size - partial.size());
    partial.append(taken);
    bytes.remove_prefix(taken.size());
  }
  return partial.size() >= size;
}

}  // namespace tallyseq
