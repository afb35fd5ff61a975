#pragma once

#include <algorithm>
#include <vector>

#include "core/annotation/intervals.hpp"

namespace tallyseq {

// Finds the intervals that a stretch of a contig overlaps, in constant time for typical data.
// Each contig is cut into equal bins, and each bin lists the intervals that touch it, by start.
class OverlapIndex {
 public:
  OverlapIndex(const Annotation& annotation, IndexDetail detail);

  // Visits, once each and by start, the intervals with start <= last and end >= first.
  // So an empty stretch, with last == first - 1, finds the intervals that span it.
  template <class Visit>
  void for_each_overlap(int32_t contig, int64_t first, int64_t last, const Visit& visit) const {
    const Contig& layout = contigs_[contig];
    if (last < layout.first_base || first > layout.last_base) return;
    size_t bin = layout.bin_of(std::max(first, layout.first_base));
    const size_t last_bin = layout.bin_of(std::min(last, layout.last_base));
    // An interval that starts before this was visited in an earlier bin.
    for (int64_t new_from = 0;; new_from = layout.first_base_of(++bin)) {
      const Interval* stop = intervals_.data() + bin_bounds_[bin + 1];
      for (const Interval* interval = intervals_.data() + bin_bounds_[bin];
           interval != stop && interval->start <= last; ++interval) {
        if (interval->end >= first && interval->start >= new_from) visit(*interval);
      }
      if (bin >= last_bin) return;
    }
  }

  // Bases that all have the same intervals over them.
  struct Stretch {
    int64_t first;
    int64_t last;
    // One of the intervals, if there are any.
    const Interval* interval;
    uint32_t interval_count;
    int32_t contig;
  };
  [[nodiscard]] Stretch stretch_around(int32_t contig, int64_t base) const;

  // A look-up at a random place misses the cache twice in a row, at these two addresses.
  [[nodiscard]] const uint32_t* bounds_near(int32_t contig, int64_t base) const {
    const Contig& layout = contigs_[contig];
    const bool is_inside = base >= layout.first_base && base <= layout.last_base;
    return &bin_bounds_[is_inside ? layout.bin_of(base) : 0];
  }
  [[nodiscard]] const Interval* intervals_at(const uint32_t* bounds) const {
    return intervals_.data() + *bounds;
  }

 private:
  struct Contig {
    // A contig without features starts after any query.
    int64_t first_base = INT64_MAX;
    int64_t last_base = -1;
    uint32_t first_bin = 0;
    uint32_t bin_bits = 0;

    [[nodiscard]] size_t bin_of(int64_t base) const {
      return first_bin + (static_cast<size_t>(base - first_base) >> bin_bits);
    }
    [[nodiscard]] int64_t first_base_of(size_t bin) const {
      return first_base + static_cast<int64_t>((bin - first_bin) << bin_bits);
    }
  };

  Contig add_contig(const std::vector<Interval>& intervals, IndexDetail detail);

  std::vector<Contig> contigs_;
  std::vector<uint32_t> bin_bounds_{0};
  std::vector<Interval> intervals_;
};

}  // namespace tallyseq
