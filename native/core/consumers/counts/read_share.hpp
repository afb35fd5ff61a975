#pragma once

#include "core/assign/counting_options.hpp"
#include "core/consumers/counts/count_table.hpp"

namespace tallyseq {

// Among how many alignments --fraction divides the count of this one's read.
inline uint64_t sharing_alignments(Fragment fragment, const CountingOptions& options) {
  if (!options.fractional || options.filter.primary_only) return 1;
  int32_t hits = 1;
  for (const Alignment* read : {fragment.lead, fragment.mate}) {
    if (read != nullptr && !read->has(BAM_FUNMAP)) hits = std::max(hits, read->hit_count);
  }
  return static_cast<uint64_t>(hits);
}

// What a fragment adds to each of its targets.
inline uint64_t share_of(Fragment fragment, uint32_t targets, const CountingOptions& options) {
  if (!options.fractional) return CountTable::kOne;
  return CountTable::kOne / sharing_alignments(fragment, options) / targets;
}

}  // namespace tallyseq
