#pragma once

#include <mutex>
#include <shared_mutex>

#include "core/alignment/name_table.hpp"
#include "core/consumers/consumer.hpp"

namespace tallyseq {

// Numbers each barcode: by its place in the option `barcodes`, or else as it is first met.
class BarcodeTable {
 public:
  explicit BarcodeTable(const Setup& setup) {
    if (setup.options.find("barcodes") == nullptr) return;
    // A kit's list has millions, so all the files of a counting share one table.
    list_ = setup.workspace.shared.hold<List>("list " + setup.options.get<std::string>("counting"),
                                              SharedParts::kUntilJobEnds, setup.options);
  }

  // For any number of threads, a batch at a time. One that is not listed gets NameTable::kAbsent.
  void find(std::vector<Bytes>& barcodes, std::vector<int32_t>& numbers) {
    if (list_) {
      std::transform(barcodes.begin(), barcodes.end(), barcodes.begin(), without_suffix);
      return list_->names.find_each(barcodes, numbers);
    }
    {
      const std::shared_lock lock(mutex_);
      met_.find_each(barcodes, numbers);
    }
    const std::lock_guard lock(mutex_);
    for (size_t at = 0; at < barcodes.size(); ++at) {
      if (numbers[at] == NameTable::kAbsent) numbers[at] = enter(barcodes[at]);
    }
  }

  // The column of each number. Without a list the numbers are left to chance, so the columns are in
  // the order of the alphabet, and `lines` gets their barcodes.
  Array<int32_t> columns(std::string& lines) const {
    if (list_) return list_->columns;
    std::vector<std::pair<Bytes, int32_t>> order;
    for (size_t at = 0; at < met_.size(); ++at) order.emplace_back(met_[at], at);
    std::sort(order.begin(), order.end());
    std::vector<int32_t> columns(order.size());
    for (size_t column = 0; column < order.size(); ++column) {
      columns[order[column].second] = static_cast<int32_t>(column);
      lines.append(order[column].first).push_back('\n');
    }
    return Array<int32_t>::owning(std::move(columns));
  }

 private:
  struct List {
    explicit List(const Value& options) : columns(options.get<Array<int32_t>>("barcodeColumns")) {
      const auto& lines = options.get<Array<uint8_t>>("barcodes");
      names = NameTable::from_lines({reinterpret_cast<const char*>(lines.data), lines.size});
      if (names.size() != columns.size) Value::refuse("barcodeColumns");
    }

    NameTable names;
    Array<int32_t> columns;
  };

  // Cell Ranger adds it in its tags, and leaves it out of its lists.
  static Bytes without_suffix(Bytes barcode) {
    const size_t stem = std::max<size_t>(barcode.size(), 2) - 2;
    return barcode.substr(stem) == "-1" ? barcode.substr(0, stem) : barcode;
  }

  int32_t enter(Bytes barcode) {
    if (const int32_t number = met_.find(barcode); number != NameTable::kAbsent) return number;
    if (std::any_of(barcode.begin(), barcode.end(), [](uint8_t c) { return c < ' '; })) {
      throw_corrupt("the barcode " + in_quotes(barcode) + " holds a control character");
    }
    met_.add(barcode);
    return static_cast<int32_t>(met_.size() - 1);
  }

  std::shared_ptr<const List> list_;
  std::shared_mutex mutex_;
  NameTable met_;
};

}  // namespace tallyseq
