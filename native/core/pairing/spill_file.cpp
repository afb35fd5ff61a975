#include "core/pairing/spill_file.hpp"

namespace tallyseq {

void SpillFile::Queue::add(const Alignment& record, uint64_t hash, bool with_stored) {
  constexpr size_t kGroupSize = size_t{64} << 10U;
  MateSummary::append(record, hash, with_stored, pending_);
  if (pending_.size() >= kGroupSize) flush();
}

void SpillFile::Queue::flush() {
  const std::lock_guard lock(spill_.mutex_);
  if (!spill_.file_) spill_.file_ = File::create_temporary(spill_.directory_);
  spill_.file_->write(pending_.view());
  groups_.push_back({spill_.size_, pending_.size()});
  spill_.size_ += pending_.size();
  pending_.clear();
}

bool SpillFile::Queue::read(Buffer& summaries) {
  if (!pending_.empty()) flush();
  if (!spill_.file_ || groups_read_ == groups_.size()) return false;
  const auto [offset, size] = groups_[groups_read_++];
  summaries.resize(size);
  if (spill_.file_->read_at(offset, summaries.data(), size) != size) {
    throw Error(ErrorCode::OutputFailed,
                "a temporary file lost data. Check its disk, or choose another with --tmpDir.");
  }
  return true;
}

}  // namespace tallyseq
