#include "core/io/raw_source.hpp"

namespace tallyseq {

RawSource::RawSource(File file, size_t chunk_size, RunState& state)
    : SequentialSource(state),
      file_(std::move(file)),
      size_(file_.seekable_size()),
      chunk_size_(chunk_size),
      state_(state) {
  constexpr size_t kHeadSize = 32;
  char* head = head_.extend(kHeadSize);
  head_.resize(size_ ? file_.read_at(0, head, kHeadSize) : file_.read(head, kHeadSize, state_));
}

bool RawSource::next(Chunk& chunk) {
  state_.throw_if_stopped();
  if (!(size_ ? read_regular(chunk, *size_) : SequentialSource::next(chunk))) return false;
  state_.add_bytes(chunk.bytes.size());
  return true;
}

bool RawSource::read_regular(Chunk& chunk, uint64_t size) {
  chunk.index = next_regular_chunk_++;
  const uint64_t offset = chunk.index * chunk_size_;
  if (offset >= size) return false;
  chunk.bytes.resize(std::min<uint64_t>(chunk_size_, size - offset));
  chunk.last = offset + chunk.bytes.size() == size;
  if (file_.read_at(offset, chunk.bytes.data(), chunk.bytes.size()) != chunk.bytes.size()) {
    throw_truncated("it became shorter while it was being read");
  }
  return true;
}

void RawSource::fill(Chunk& chunk) {
  chunk.bytes.clear();
  if (chunk.index == 0) chunk.bytes.append(head());
  const size_t missing =
      chunk_size_ - file_.read(chunk.bytes.extend(chunk_size_), chunk_size_, state_);
  chunk.bytes.resize(chunk.bytes.size() - missing);
  chunk.last = missing > 0;
}

}  // namespace tallyseq
