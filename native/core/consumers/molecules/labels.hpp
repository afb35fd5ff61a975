#pragma once

#include "core/alignment/alignment.hpp"
#include "core/alignment/header.hpp"
#include "core/value.hpp"

namespace tallyseq {

// Either is empty if the read lacks it, or holds a placeholder for it.
struct Labels {
  Bytes barcode;
  Bytes umi;
};

// Finds a read's cell barcode and UMI, in its tags or at the end of its name.
class LabelReader {
 public:
  // The options `cell` and `umi` each have a `tag`, a `separator`, or neither.
  LabelReader(const Value& options, Encoding encoding);

  static bool reads_tags(const Value& options);
  [[nodiscard]] bool wants_barcode() const { return cell_.is_wanted(); }
  [[nodiscard]] bool wants_umi() const { return umi_.is_wanted(); }

  [[nodiscard]] Labels of(const Alignment& read) const;
  // Those of the first read, or where it has none, of the second.
  [[nodiscard]] Labels of(Fragment fragment) const;

 private:
  struct Source {
    std::string tag;
    std::string separator;

    Source(const Value& options, const char* name);
    [[nodiscard]] bool is_wanted() const { return !tag.empty() || !separator.empty(); }
  };

  [[nodiscard]] Labels in_name(const Alignment& read) const;

  Source cell_;
  Source umi_;
  Encoding encoding_;
  // A listed barcode need not be a sequence, since the list tells it from the rest of a name.
  bool has_list_;
};

}  // namespace tallyseq
