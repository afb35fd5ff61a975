#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <vector>

#include "core/assign/assigner.hpp"
#include "core/tally/read_group_columns.hpp"

namespace tallyseq {

// One file's counts and summary. Counts are whole numbers of 1/65536, as in featureCounts, so their
// sums are exact and the same in any order.
class CountTable {
 public:
  static constexpr uint64_t kOne = 65536;

  CountTable(size_t rows, ReadGroupColumns columns)
      : rows_(rows), columns_(columns), cells_(stride() * columns.size()) {}

  // Column after column.
  [[nodiscard]] std::vector<double> counts() const { return slice(0, rows_); }
  [[nodiscard]] std::vector<double> summary() const { return slice(rows_, kStatusNames.size()); }

  // One thread's way to add to the table. It gathers its additions to the cells that it meets most,
  // so threads rarely touch shared memory, yet need no table each.
  class Adder {
   public:
    Adder(CountTable& table, const CountingOptions& options) : table_(table), options_(options) {}

    void add(const std::vector<Fragment>& fragments, const Assignments& assignments);
    // The table is complete once every adder has been flushed.
    void flush();

    void add_to_cell(size_t cell, uint64_t amount) {
      Pending& pending = pending_[cell % pending_.size()];
      if (pending.cell != cell) {
        commit(pending);
        pending.cell = cell;
      }
      pending.amount += amount;
    }

   private:
    struct Pending {
      size_t cell = 0;
      uint64_t amount = 0;
    };

    [[nodiscard]] uint64_t share_of(Fragment fragment, uint32_t sharers) const;
    void commit(Pending& pending);

    CountTable& table_;
    const CountingOptions& options_;
    std::array<Pending, 1024> pending_{};
  };

 private:
  [[nodiscard]] size_t stride() const { return rows_ + kStatusNames.size(); }
  [[nodiscard]] std::vector<double> slice(size_t first, size_t count) const;

  size_t rows_;
  ReadGroupColumns columns_;
  // For each column, its rows and then its statuses.
  std::vector<std::atomic<uint64_t>> cells_;
};

}  // namespace tallyseq
