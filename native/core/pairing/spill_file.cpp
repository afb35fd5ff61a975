#include "core/pairing/spill_file.hpp"

namespace tallyseq {
namespace {

constexpr size_t kGroupSize = size_t{64} << 10U;
// Each group is preceded by its size.
using GroupSize = uint64_t;

}  // namespace

SpillFile::SpillFile(const std::string& directory) : file_(File::create_temporary(directory)) {
  pending_.resize(sizeof(GroupSize));
}

void SpillFile::add(const Alignment& record, uint64_t hash, bool with_stored) {
  MateSummary::append(record, hash, with_stored, pending_);
  if (pending_.size() >= kGroupSize) flush();
}

void SpillFile::flush() {
  store(pending_.data(), GroupSize{pending_.size() - sizeof(GroupSize)});
  file_.write(pending_.view());
  written_ += pending_.size();
  pending_.resize(sizeof(GroupSize));
}

bool SpillFile::read(Buffer& summaries) {
  if (pending_.size() > sizeof(GroupSize)) flush();
  if (read_ == written_) return false;
  const auto read_exactly = [&](size_t size) {
    summaries.resize(size);
    if (file_.read_at(read_, summaries.data(), size) != size) {
      throw Error(ErrorCode::OutputFailed,
                  "a temporary file lost data. Check its disk, or choose another with --tmpDir.");
    }
    read_ += size;
  };
  read_exactly(sizeof(GroupSize));
  read_exactly(load<GroupSize>(summaries.data()));
  return true;
}

}  // namespace tallyseq
