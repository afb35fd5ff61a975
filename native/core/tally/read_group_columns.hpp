#pragma once

#include "core/alignment/alignment.hpp"

namespace tallyseq {

// The columns of one file: one for each read group that is told apart, and a last for the rest.
class ReadGroupColumns {
 public:
  explicit ReadGroupColumns(size_t read_groups) : last_(static_cast<uint32_t>(read_groups)) {}

  [[nodiscard]] size_t size() const { return size_t{last_} + 1; }

  [[nodiscard]] uint32_t of(Fragment fragment) const {
    if (last_ == 0) return 0;
    int32_t group = fragment.lead->read_group;
    if (fragment.mate != nullptr && fragment.mate->read_group != Alignment::kNone) {
      group = fragment.mate->read_group;
    }
    return group == Alignment::kNone ? last_ : static_cast<uint32_t>(group);
  }

 private:
  uint32_t last_;
};

}  // namespace tallyseq
