#include "core/consumers/tracks/depth_changes.hpp"

namespace tallyseq {
namespace {

void add_change(DepthChanges& changes, DepthChange change) {
  if (changes.empty() || changes.back().place != change.place) return changes.push_back(change);
  changes.back().forward += change.forward;
  changes.back().reverse += change.reverse;
}

}  // namespace

void ChangeFinder::find(const Batch& batch) {
  events_.clear();
  last_start_ = 0;
  for (const Alignment& read : batch.records) {
    if (!read.is_primary_mapped()) continue;
    const int64_t length = header_.contig_lengths[read.contig];
    const auto place_at = [&](int64_t position) {
      return static_cast<Place>(read.contig) << 32U |
             static_cast<uint32_t>(std::clamp<int64_t>(position, 0, length));
    };
    const uint64_t strand = read.fragment_is_reverse() ? 2 : 0;
    last_start_ = place_at(read.position - 1);
    read.for_each_stretch(CigarOperation::kMatches, [&](int64_t first, int64_t last) {
      events_.push_back(place_at(first - 1) << 2U | strand);
      events_.push_back(place_at(last) << 2U | strand | 1U);
    });
  }
  // They are nearly in order, which suits merging.
  std::stable_sort(events_.begin(), events_.end());
  changes_.clear();
  for (const uint64_t event : events_) {
    const int32_t step = (event & 1U) != 0 ? -1 : 1;
    const bool is_reverse = (event & 2U) != 0;
    add_change(changes_, {event >> 2U, is_reverse ? 0 : step, is_reverse ? step : 0});
  }
}

void merge_changes(const DepthChanges& one, const DepthChanges& other, DepthChanges& merged) {
  merged.clear();
  auto next = other.begin();
  for (const DepthChange change : one) {
    for (; next != other.end() && next->place < change.place; ++next) add_change(merged, *next);
    add_change(merged, change);
  }
  for (; next != other.end(); ++next) add_change(merged, *next);
}

}  // namespace tallyseq
