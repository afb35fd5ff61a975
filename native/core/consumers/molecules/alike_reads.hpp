#pragma once

#include <vector>

#include "core/consumers/molecules/umi.hpp"

namespace tallyseq {

// Assigned reads that are alike in all that matters to counting molecules.
struct AlikeReads {
  // The row in the upper half, and the number of the barcode or read group in the lower.
  uint64_t place;
  Umi umi;
  // Of the read's name if its alignments divide one count, and otherwise 0.
  uint32_t name_hash;
  // What each would add to a table of reads, in the units of CountTable.
  uint32_t share;
  uint32_t count;

  [[nodiscard]] auto key() const {
    return std::tie(place, umi.low, umi.high, umi.not_base, name_hash, share);
  }
};

// Orders them by their keys, and joins those that have the same. `spare` is working memory.
void sort_and_join(std::vector<AlikeReads>& reads, std::vector<AlikeReads>& spare);

}  // namespace tallyseq
