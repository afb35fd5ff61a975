#include "core/consumers/molecules/read_store.hpp"

#include "core/io/freed_memory.hpp"

namespace tallyseq {
namespace {

// Together these bound the memory of a merge.
constexpr size_t kBlockBytes = size_t{16} << 10U;
constexpr size_t kMostRunsAtOnce = 1024;

// Seven bits to a byte, since most numbers here are small. An entry takes about six.
char* put_number(uint64_t number, char* at) {
  for (; number >= 0x80; number >>= 7U) *at++ = static_cast<char>(number | 0x80U);
  *at = static_cast<char>(number);
  return at + 1;
}

uint64_t take_number(const char*& at) {
  uint64_t number = 0;
  for (unsigned shift = 0;; shift += 7) {
    const auto byte = static_cast<uint8_t>(*at++);
    number |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
}

// These are nearly always those of the entry before, and are then left out.
template <class Reads>
auto rest_of(Reads& reads) {
  return std::tie(reads.umi.not_base, reads.name_hash, reads.share);
}

}  // namespace

class ReadStore::RunWriter {
 public:
  explicit RunWriter(ReadStore& store) : store_(store) {}

  void add(const AlikeReads& reads) {
    constexpr size_t kLongestEntry = 40;
    if (bytes_.size() + kLongestEntry > kBlockBytes) end_block();
    const bool has_rest = rest_of(reads) != rest_of(latest_);
    char* at = put_number(reads.place - latest_.place, bytes_.extend(kLongestEntry));
    at = put_number(reads.umi.high, put_number(reads.umi.low, at));
    at = put_number(uint64_t{reads.count} << 1U | (has_rest ? 1U : 0U), at);
    if (has_rest)
      std::apply([&](auto... each) { ((at = put_number(each, at)), ...); }, rest_of(reads));
    latest_ = reads;
    bytes_.resize(static_cast<size_t>(at - bytes_.data()));
  }

  // After at least one entry.
  void finish() {
    end_block();
    const std::lock_guard lock(store_.mutex_);
    store_.runs_.push_back(std::move(run_));
  }

 private:
  void end_block() {
    run_.push_back(store_.keep(bytes_.view()));
    bytes_.clear();
  }

  ReadStore& store_;
  Run run_;
  Buffer bytes_;
  AlikeReads latest_{};
};

class ReadStore::RunReader {
 public:
  RunReader(Run run, const ReadStore& store) : run_(std::move(run)), store_(store) { advance(); }

  [[nodiscard]] const AlikeReads& current() const { return current_; }

  // False at the end.
  bool advance() {
    if (at_ == bytes_.data() + bytes_.size() && !next_block()) return false;
    current_.place += take_number(at_);
    const auto take = [this](auto&... each) {
      ((each = static_cast<uint32_t>(take_number(at_))), ...);
    };
    uint32_t count_and_flag = 0;
    take(current_.umi.low, current_.umi.high, count_and_flag);
    current_.count = count_and_flag >> 1U;
    if ((count_and_flag & 1U) != 0) std::apply(take, rest_of(current_));
    return true;
  }

 private:
  bool next_block() {
    store_.state_.throw_if_stopped();
    if (blocks_read_ == run_.size()) return false;
    Block& block = run_[blocks_read_++];
    if (block.bytes.empty()) store_.file_.read(block.spilled, block.bytes);
    bytes_ = std::move(block.bytes);
    at_ = bytes_.data();
    return true;
  }

  AlikeReads current_{};
  const char* at_ = nullptr;
  Buffer bytes_;
  Run run_;
  size_t blocks_read_ = 0;
  const ReadStore& store_;
};

ReadStore::Block ReadStore::keep(Bytes bytes) {
  Block block{};
  {
    const std::lock_guard lock(mutex_);
    if (!share_.try_grow_to(held_bytes_ + bytes.size())) return {{}, file_.write(bytes)};
    held_bytes_ += bytes.size();
  }
  block.bytes.append(bytes);
  return block;
}

void ReadStore::add(const std::vector<AlikeReads>& sorted) {
  if (sorted.empty()) return;
  RunWriter writer(*this);
  for (const AlikeReads& alike : sorted) writer.add(alike);
  writer.finish();
  entries_ += sorted.size();
}

void ReadStore::merge_first(size_t count, const Visit& visit) {
  std::deque<RunReader> readers;
  std::vector<RunReader*> heap;
  for (; readers.size() < count; runs_.pop_front()) {
    heap.push_back(&readers.emplace_back(std::move(runs_.front()), *this));
  }
  const auto is_later = [](const RunReader* a, const RunReader* b) {
    return b->current().key() < a->current().key();
  };
  std::make_heap(heap.begin(), heap.end(), is_later);
  while (!heap.empty()) {
    std::pop_heap(heap.begin(), heap.end(), is_later);
    RunReader* earliest = heap.back();
    // In a file that is sorted by position, one run stays the earliest for long.
    bool has_more = true;
    do {
      visit(earliest->current());
      has_more = earliest->advance();
    } while (has_more && !is_later(earliest, heap.front()));
    has_more ? std::push_heap(heap.begin(), heap.end(), is_later) : heap.pop_back();
  }
}

void ReadStore::drain(const Visit& visit) {
  while (runs_.size() > kMostRunsAtOnce) {
    RunWriter writer(*this);
    merge_first(std::min(kMostRunsAtOnce, runs_.size() - kMostRunsAtOnce + 1),
                [&](const AlikeReads& reads) { writer.add(reads); });
    writer.finish();
  }
  merge_first(runs_.size(), visit);
  return_freed_memory(std::exchange(held_bytes_, 0));
  share_.release();
}

}  // namespace tallyseq
