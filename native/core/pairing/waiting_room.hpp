#pragma once

#include <vector>

#include "core/pairing/mate_summary.hpp"
#include "core/pairing/memory_budget.hpp"

namespace tallyseq {

// A hash table of reads that wait for their mates. The summaries lie end to end in one buffer,
// which is compacted when it fills, so no read costs an allocation.
class WaitingRoom {
 public:
  // It may take `free_allowance` bytes whatever the budget says.
  WaitingRoom(MemoryBudget& budget, size_t free_allowance)
      : share_(budget), free_allowance_(free_allowance) {}

  [[nodiscard]] bool empty() const { return waiting_ == 0; }

  // Removes the waiting read that `is_mate` accepts. The result is valid until the next add.
  template <class IsMate>
  const MateSummary* take(uint64_t hash, const IsMate& is_mate) {
    if (empty()) return nullptr;
    const auto short_hash = static_cast<uint32_t>(hash);
    for (size_t slot = short_hash & mask(); slots_[slot].is_used(); slot = (slot + 1) & mask()) {
      if (slots_[slot].short_hash != short_hash) continue;
      MateSummary& summary = MateSummary::at(summaries_, slots_[slot].offset());
      if (summary.hash != hash || !is_mate(summary.restore())) continue;
      remove(slot, summary);
      return &summary;
    }
    return nullptr;
  }

  // False, with nothing added, if the budget does not allow it.
  bool try_add(const Alignment& record, uint64_t hash, bool with_stored);

  // Visits the waiting reads in their order of arrival.
  template <class Visit>
  void for_each(const Visit& visit) {
    MateSummary::for_each(summaries_, [&](MateSummary& summary, size_t /*offset*/) {
      if (summary.is_waiting != 0) visit(summary);
    });
  }

  // Forgets every read and frees the memory.
  void clear();

 private:
  struct Slot {
    static constexpr uint32_t kUnused = UINT32_MAX;
    uint32_t short_hash = 0;
    uint32_t place = kUnused;

    [[nodiscard]] bool is_used() const { return place != kUnused; }
    [[nodiscard]] size_t offset() const { return place * alignof(MateSummary); }
  };

  [[nodiscard]] size_t mask() const { return slots_.size() - 1; }
  void enter(uint64_t hash, size_t offset);
  void remove(size_t slot, MateSummary& summary);
  bool make_room(size_t summary_size);

  MemoryBudget::Share share_;
  size_t free_allowance_;
  Buffer summaries_;
  std::vector<Slot> slots_;
  size_t waiting_ = 0;
  size_t waiting_bytes_ = 0;
};

}  // namespace tallyseq
