#pragma once

#include "core/consumers/counts/count_table.hpp"
#include "core/io/bytes.hpp"
#include "core/io/short_numbers.hpp"
#include "core/value.hpp"

namespace tallyseq {

// Takes counts row after row, and gives them column after column, as SparseCounts in TypeScript.
// Until then they are packed, so the matrix is never held twice at its full size.
class SparseMatrix {
 public:
  SparseMatrix(size_t rows, size_t columns) : row_sizes_(rows), columns_(columns) {}

  // Shares that are given for the same place add up.
  void add(uint32_t row, uint32_t column, uint64_t shares) {
    ++row_sizes_[row];
    columns_[column].enter(row);
    char* at = put_number(column, packed_.extend(2 * kLongestNumber));
    // Rotated, so that a whole count is a small number.
    at = put_number(shares >> kFractionBits | shares << (64 - kFractionBits), at);
    packed_.resize(static_cast<size_t>(at - packed_.data()));
  }

  Members finish() {
    std::vector<uint32_t> starts{0};
    for (Column& column : columns_) {
      if (column.end > UINT32_MAX - starts.back()) {
        throw Error(ErrorCode::LimitExceeded,
                    "it has over 4 billion counts. Keep fewer cells with --barcodes.");
      }
      starts.push_back(starts.back() + column.end);
      column = {starts[starts.size() - 2]};
    }
    std::vector<uint32_t> rows(starts.back());
    std::vector<double> counts(starts.back());
    const char* at = packed_.data();
    for (uint32_t row = 0; row < row_sizes_.size(); ++row) {
      for (uint32_t left = row_sizes_[row]; left > 0; --left) {
        const uint32_t entry = columns_[take_number(at)].enter(row);
        const uint64_t rotated = take_number(at);
        const uint64_t shares = rotated << kFractionBits | rotated >> (64 - kFractionBits);
        rows[entry] = row;
        counts[entry] += static_cast<double>(shares) / CountTable::kOne;
      }
    }
    return {{"columnStarts", std::move(starts)},
            {"rows", std::move(rows)},
            {"counts", std::move(counts)}};
  }

 private:
  static constexpr unsigned kFractionBits = __builtin_ctzll(CountTable::kOne);

  struct Column {
    uint32_t end = 0;
    uint32_t latest_row = UINT32_MAX;

    // Returns the row's entry, which is a new one unless it is also the latest.
    uint32_t enter(uint32_t row) {
      end += std::exchange(latest_row, row) != row ? 1 : 0;
      return end - 1;
    }
  };

  std::vector<uint32_t> row_sizes_;
  std::vector<Column> columns_;
  Buffer packed_;
};

}  // namespace tallyseq
