#include "core/io/spill_file.hpp"

namespace tallyseq {

SpillFile::Group SpillFile::write(Bytes bytes) {
  const std::lock_guard lock(mutex_);
  if (!file_) file_ = File::create_temporary(directory_);
  file_->write(bytes);
  return {std::exchange(size_, size_ + bytes.size()), bytes.size()};
}

void SpillFile::read(Group group, Buffer& bytes) const {
  bytes.resize(group.size);
  if (!file_ || file_->read_at(group.offset, bytes.data(), group.size) != group.size) {
    throw Error(ErrorCode::OutputFailed,
                "a temporary file lost data. Check its disk, or choose another with --tmpDir.");
  }
}

}  // namespace tallyseq
