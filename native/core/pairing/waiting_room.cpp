#include "core/pairing/waiting_room.hpp"

#include "core/io/freed_memory.hpp"

namespace tallyseq {
namespace {

// Most look-ups miss. In a sparse table they end at the first slot, which the processor predicts.
constexpr size_t kSlotsPerRead = 4;
constexpr size_t kFewestSlots = 256;
constexpr size_t kFewestBytes = 16384;
constexpr size_t kMostBytes = size_t{UINT32_MAX} * alignof(MateSummary);

}  // namespace

bool WaitingRoom::try_add(const Alignment& record, uint64_t hash, bool with_stored) {
  const size_t size = MateSummary::size_for(record, with_stored);
  const bool fits = summaries_.size() + size <= summaries_.capacity() &&
                    (waiting_ + 1) * kSlotsPerRead <= slots_.size();
  if (!fits && !make_room(size)) return false;
  enter(hash, summaries_.size());
  MateSummary::append(record, hash, with_stored, summaries_);
  ++waiting_;
  waiting_bytes_ += size;
  return true;
}

void WaitingRoom::clear() {
  const size_t freed = summaries_.capacity();
  summaries_ = Buffer();
  slots_ = std::vector<Slot>();
  waiting_ = waiting_bytes_ = 0;
  return_freed_memory(freed);
  share_.release();
}

void WaitingRoom::enter(uint64_t hash, size_t offset) {
  const auto short_hash = static_cast<uint32_t>(hash);
  size_t slot = short_hash & mask();
  while (slots_[slot].is_used()) slot = (slot + 1) & mask();
  slots_[slot] = {short_hash, static_cast<uint32_t>(offset / alignof(MateSummary))};
}

void WaitingRoom::remove(size_t slot, MateSummary& summary) {
  summary.is_waiting = 0;
  waiting_bytes_ -= summary.size;
  if (--waiting_ == 0) summaries_.clear();
  // Moves later slots of the same run back into the gap, where probing still reaches them.
  for (size_t next = (slot + 1) & mask(); slots_[next].is_used(); next = (next + 1) & mask()) {
    const size_t from_home = (next - slots_[next].short_hash) & mask();
    if (from_home < ((next - slot) & mask())) continue;
    slots_[slot] = slots_[next];
    slot = next;
  }
  slots_[slot] = Slot();
}

bool WaitingRoom::make_room(size_t summary_size) {
  // Half as much again keeps the cost of compacting constant per read.
  const size_t needed = waiting_bytes_ + summary_size;
  const size_t bytes = std::max({kFewestBytes, summaries_.capacity(), needed + needed / 2});
  size_t slots = std::max(kFewestSlots, slots_.size());
  while (slots < (waiting_ + 1) * kSlotsPerRead) slots *= 2;
  const size_t total = bytes + slots * sizeof(Slot);
  if (bytes > kMostBytes || (total > free_allowance_ && !share_.try_grow_to(total))) return false;

  if (slots != slots_.size()) slots_ = std::vector<Slot>();
  slots_.assign(slots, Slot());
  size_t end = 0;
  for_each([&](MateSummary& summary) {
    enter(summary.hash, end);
    const Bytes moved = summary.bytes();
    std::memmove(summaries_.data() + end, moved.data(), moved.size());
    end += moved.size();
  });
  summaries_.resize(end);
  const size_t outgrown = bytes > summaries_.capacity() ? summaries_.capacity() : 0;
  summaries_.reserve(bytes);
  return_freed_memory(outgrown);
  return true;
}

}  // namespace tallyseq
