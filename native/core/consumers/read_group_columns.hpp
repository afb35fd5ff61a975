#pragma once

#include "core/alignment/tags.hpp"
#include "core/consumers/consumer.hpp"

namespace tallyseq {

// The columns of one file. With the option `byReadGroup` there is one for each read group, and a
// last for the rest.
class ReadGroupColumns {
 public:
  static Needs needs(const Value& options, Stage stage) {
    Needs needs{stage};
    needs.whole_records = options.get<bool>("byReadGroup");
    return needs;
  }

  explicit ReadGroupColumns(const Setup& setup) : header_(setup.header) {
    if (!setup.options.get<bool>("byReadGroup")) return;
    last_ = static_cast<uint32_t>(header_.read_groups.size());
    if (last_ > 0) return;
    throw Error(ErrorCode::InputInvalid,
                "its header has no @RG line, so it cannot be counted by read group. Leave out "
                "--byReadGroup, or add read groups with samtools addreplacerg.");
  }

  [[nodiscard]] size_t size() const { return size_t{last_} + 1; }

  [[nodiscard]] uint32_t of(Fragment fragment) const {
    if (last_ == 0) return 0;
    for (const Alignment* read : {fragment.mate, fragment.lead}) {
      if (read == nullptr) continue;
      const int32_t group = header_.read_groups.find(text_tag(*read, header_.encoding, "RG"));
      if (group != NameTable::kAbsent) return static_cast<uint32_t>(group);
    }
    return last_;
  }

 private:
  const Header& header_;
  uint32_t last_ = 0;
};

}  // namespace tallyseq
