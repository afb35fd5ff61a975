#pragma once

#include <bitset>

#include "core/alignment/batch.hpp"
#include "core/alignment/tags.hpp"
#include "core/consumers/molecules/labels.hpp"

namespace tallyseq {

// Whether any record has the labels, and until one does, what to tell the user that it has instead.
class LabelSurvey {
 public:
  LabelSurvey(const LabelReader& reader, Encoding encoding)
      : reader_(reader),
        encoding_(encoding),
        lacks_barcode_(reader.wants_barcode()),
        lacks_umi_(reader.wants_umi()) {}

  void add(const Batch& batch) {
    if (batch.first_record == 0 && !batch.records.empty()) first_name_ = batch.records[0].name();
    for (const Alignment& record : batch.records) {
      if (!lacks_barcode_ && !lacks_umi_) return;
      const Labels labels = reader_.of(record);
      lacks_barcode_ = lacks_barcode_ && labels.barcode.empty();
      lacks_umi_ = lacks_umi_ && labels.umi.empty();
      const std::string names = tag_names(record, encoding_);
      for (size_t at = 0; at < names.size(); at += 2) tags_.set(load<uint16_t>(&names[at]));
    }
  }

  void merge(const LabelSurvey& other) {
    lacks_barcode_ = lacks_barcode_ && other.lacks_barcode_;
    lacks_umi_ = lacks_umi_ && other.lacks_umi_;
    tags_ |= other.tags_;
    first_name_ += other.first_name_;
  }

  [[nodiscard]] Value results() const {
    std::vector<Value> tags;
    for (size_t code = 0; code < tags_.size(); ++code) {
      if (tags_[code]) tags.emplace_back(std::string(bytes_of(static_cast<uint16_t>(code))));
    }
    return Members{{"lacksBarcode", lacks_barcode_},
                   {"lacksUmi", lacks_umi_},
                   {"tags", std::move(tags)},
                   {"firstName", first_name_}};
  }

 private:
  const LabelReader& reader_;
  Encoding encoding_;
  bool lacks_barcode_;
  bool lacks_umi_;
  std::bitset<size_t{UINT16_MAX} + 1> tags_;
  std::string first_name_;
};

}  // namespace tallyseq
