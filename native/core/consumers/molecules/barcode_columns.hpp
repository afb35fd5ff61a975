#pragma once

#include <mutex>
#include <shared_mutex>
#include <vector>

#include "core/alignment/name_table.hpp"
#include "core/value.hpp"

namespace tallyseq {

// Numbers each barcode: by its place in the option `barcodes`, or else as it is first met.
class BarcodeColumns {
 public:
  // With a list comes `cellOfBarcode`, in which the barcodes of one cell are neighbours.
  explicit BarcodeColumns(const Value& options) : is_listed_(options.find("barcodes") != nullptr) {
    if (!is_listed_) return;
    names_ = NameTable::from_lines(options.get<std::string>("barcodes"));
    const auto& cells = options.get<Array<int32_t>>("cellOfBarcode");
    if (cells.size != names_.size()) Value::refuse("cellOfBarcode");
    cells_.assign(cells.begin(), cells.end());
  }

  // For any number of threads, a batch at a time. One that is not listed gets NameTable::kAbsent.
  void find(std::vector<Bytes>& barcodes, std::vector<int32_t>& columns) {
    if (is_listed_)
      std::transform(barcodes.begin(), barcodes.end(), barcodes.begin(), without_suffix);
    {
      const std::shared_lock lock(mutex_);
      names_.find_each(barcodes, columns);
    }
    if (is_listed_) return;
    const std::lock_guard lock(mutex_);
    for (size_t at = 0; at < barcodes.size(); ++at) {
      if (columns[at] == NameTable::kAbsent) columns[at] = enter(barcodes[at]);
    }
  }

  // Without a list the numbers are left to chance, so the cells are the barcodes in the order of
  // the alphabet. This returns them.
  std::string settle_cells() {
    std::string lines;
    if (is_listed_) return lines;
    std::vector<std::pair<Bytes, int32_t>> order;
    for (size_t at = 0; at < names_.size(); ++at) order.emplace_back(names_[at], at);
    std::sort(order.begin(), order.end());
    cells_.resize(order.size());
    for (size_t cell = 0; cell < order.size(); ++cell) {
      cells_[order[cell].second] = static_cast<int32_t>(cell);
      lines.append(order[cell].first).push_back('\n');
    }
    return lines;
  }

  // By the barcode's number, once they are settled.
  [[nodiscard]] const std::vector<int32_t>& cells() const { return cells_; }

 private:
  // Cell Ranger adds it in its tags, and leaves it out of its lists.
  static Bytes without_suffix(Bytes barcode) {
    const size_t stem = std::max<size_t>(barcode.size(), 2) - 2;
    return barcode.substr(stem) == "-1" ? barcode.substr(0, stem) : barcode;
  }

  int32_t enter(Bytes barcode) {
    if (const int32_t column = names_.find(barcode); column != NameTable::kAbsent) return column;
    if (std::any_of(barcode.begin(), barcode.end(), [](uint8_t c) { return c < ' '; })) {
      throw_corrupt("the barcode " + in_quotes(barcode) + " holds a control character");
    }
    names_.add(barcode);
    return static_cast<int32_t>(names_.size() - 1);
  }

  bool is_listed_;
  std::shared_mutex mutex_;
  NameTable names_;
  std::vector<int32_t> cells_;
};

}  // namespace tallyseq
