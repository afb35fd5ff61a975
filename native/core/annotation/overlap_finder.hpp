#pragma once

#include <array>

#include "core/annotation/overlap_index.hpp"

namespace tallyseq {

// One thread's way into an index. In a sorted file, a block nearly always lies within the exon or
// the gap that an earlier one did, so those answers are kept, each with the span in which it holds.
class OverlapFinder {
 public:
  explicit OverlapFinder(const OverlapIndex& index) : index_(index) {}

  // Keeping answers only costs time if the reads come in no order.
  void expect_scattered(bool scattered) { scattered_ = scattered; }

  // As OverlapIndex::for_each_overlap.
  template <class Visit>
  void for_each_overlap(int32_t contig, int64_t first, int64_t last, const Visit& visit) {
    if (!scattered_) {
      OverlapIndex::Stretch& known = recent_[(static_cast<size_t>(first) >> kSlotBits) % kSlots];
      if (known.contig != contig || first < known.first || first > known.last) {
        known = index_.stretch_around(contig, first);
      }
      if (first <= last && last <= known.last && known.interval_count <= 1) {
        if (known.interval != nullptr) visit(*known.interval);
        return;
      }
    }
    index_.for_each_overlap(contig, first, last, visit);
  }

 private:
  // A spliced read and its mate are in several places at once, so each place has a slot.
  static constexpr size_t kSlots = 64;
  static constexpr unsigned kSlotBits = 8;

  const OverlapIndex& index_;
  // Each starts as base 0 of no contig.
  std::vector<OverlapIndex::Stretch> recent_{kSlots, {0, 0, nullptr, 0, -1}};
  bool scattered_ = false;
};

}  // namespace tallyseq
