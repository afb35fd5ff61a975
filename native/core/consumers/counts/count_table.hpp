#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace tallyseq {

// Counts are whole numbers of 1/65536, as in featureCounts, so their sums are exact and the same in
// any order.
class CountTable {
 public:
  static constexpr uint64_t kOne = 65536;

  explicit CountTable(size_t cells) : cells_(cells) {}

  double operator[](size_t cell) const { return static_cast<double>(cells_[cell].load()) / kOne; }

  // One thread's way to add to the table. It gathers its additions to the cells that it meets most,
  // so threads rarely touch shared memory, yet need no table each.
  class Adder {
   public:
    explicit Adder(CountTable& table) : table_(table) {}

    void add(size_t cell, uint64_t amount) {
      Pending& pending = pending_[cell % pending_.size()];
      if (pending.cell != cell) {
        commit(pending);
        pending.cell = cell;
      }
      pending.amount += amount;
    }

    // The table is complete once every adder has been flushed.
    void flush() {
      for (Pending& pending : pending_) commit(pending);
    }

   private:
    struct Pending {
      size_t cell = 0;
      uint64_t amount = 0;
    };

    void commit(Pending& pending) {
      if (pending.amount == 0) return;
      table_.cells_[pending.cell].fetch_add(std::exchange(pending.amount, 0),
                                            std::memory_order_relaxed);
    }

    CountTable& table_;
    std::array<Pending, 1024> pending_{};
  };

 private:
  std::vector<std::atomic<uint64_t>> cells_;
};

}  // namespace tallyseq
