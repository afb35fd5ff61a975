#include "core/consumers/molecules/read_store.hpp"

#include "core/io/freed_memory.hpp"
#include "core/io/short_numbers.hpp"

namespace tallyseq {
namespace {

// Together these bound the memory of a merge.
constexpr size_t kBlockBytes = size_t{16} << 10U;
constexpr size_t kMostRunsAtOnce = 1024;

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
    constexpr size_t kLongestEntry = 7 * kLongestNumber;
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
    visit(heap[0]->current());
    if (!heap[0]->advance()) {
      heap[0] = heap.back();
      heap.pop_back();
    }
    // In a file that is sorted by position a few runs take turns, so it sinks a level at most.
    // std::pop_heap would go to the bottom each time.
    for (size_t child = 1, parent = 0; child < heap.size(); parent = child, child = 2 * child + 1) {
      if (child + 1 < heap.size() && is_later(heap[child], heap[child + 1])) ++child;
      if (!is_later(heap[parent], heap[child])) break;
      std::swap(heap[parent], heap[child]);
    }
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
