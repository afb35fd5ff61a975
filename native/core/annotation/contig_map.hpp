#pragma once

#include <cstdint>
#include <vector>

#include "core/alignment/name_table.hpp"

namespace tallyseq {

// Entry i says that the reads call `in_annotation[i]` by the name `in_reads[i]`.
// Where a name in the reads is repeated, the first entry holds.
struct Aliases {
  NameTable in_reads;
  NameTable in_annotation;
};

// Which contig of the annotation each contig of a file's header stands for.
class ContigMap {
 public:
  static constexpr int32_t kUnknown = NameTable::kAbsent;

  // With `bridge_chr_prefix`, chr1 and 1 find each other as they do in featureCounts.
  // Throws if the two sides have no contig in common.
  ContigMap(const NameTable& in_reads, const NameTable& in_annotation, const Aliases& aliases,
            bool bridge_chr_prefix);

  // Takes an Alignment's contig, which may be none.
  int32_t operator[](int32_t contig) const { return targets_[contig + 1]; }

  // For each contig of the file, in order.
  [[nodiscard]] std::vector<int32_t> targets() const {
    return {targets_.begin() + 1, targets_.end()};
  }

 private:
  std::vector<int32_t> targets_;
};

}  // namespace tallyseq
