#include "core/annotation/overlap_index.hpp"

#include <new>

#include "core/io/huge_pages.hpp"

namespace tallyseq {
namespace {

// Unmerged features are several times as many, since isoforms repeat them, and need no more bins.
size_t bins_per_interval(IndexDetail detail) {
  return detail == IndexDetail::MergedPerGene ? 4 : 1;
}

// Growing would hold two copies at once, whereas reserved pages cost nothing until they are used.
template <class Item>
void reserve_on_huge_pages(std::vector<Item>& items, size_t count) {
  items.reserve(count);
  prefer_huge_pages(items.data(), count * sizeof(Item));
}

// The smallest bins that keep both the bins and the repeated listings in proportion to the input.
uint32_t choose_bin_bits(const std::vector<Interval>& intervals, int64_t extent, size_t most_bins) {
  constexpr uint32_t kFewestBits = 8;
  uint64_t total_length = 0;
  for (const Interval& interval : intervals) {
    total_length += static_cast<uint64_t>(interval.end - interval.start) >> kFewestBits;
  }
  uint32_t bits = kFewestBits;
  while (static_cast<uint64_t>(extent) >> bits > most_bins ||
         total_length >> (bits - kFewestBits) > intervals.size() / 4) {
    ++bits;
  }
  return bits;
}

}  // namespace

OverlapIndex::OverlapIndex(const Annotation& annotation, IndexDetail detail) {
  const Groups features = features_by_contig(annotation);
  reserve_on_huge_pages(intervals_, annotation.feature_count * 3 / 2);
  reserve_on_huge_pages(bin_bounds_, annotation.feature_count * bins_per_interval(detail));
  contigs_.reserve(annotation.contig_names.size());
  std::vector<Interval> intervals;
  for (size_t contig = 0; contig < annotation.contig_names.size(); ++contig) {
    const uint32_t first = features.bounds[contig];
    make_intervals(annotation, features.items.data() + first, features.bounds[contig + 1] - first,
                   detail, intervals);
    contigs_.push_back(intervals.empty() ? Contig() : add_contig(intervals, detail));
  }
}

OverlapIndex::Stretch OverlapIndex::stretch_around(int32_t contig, int64_t base) const {
  const Contig& layout = contigs_[contig];
  if (base < layout.first_base) return {0, layout.first_base - 1, nullptr, 0, contig};
  if (base > layout.last_base) return {layout.last_base + 1, INT64_MAX, nullptr, 0, contig};
  const size_t bin = layout.bin_of(base);
  Stretch stretch{layout.first_base_of(bin), layout.first_base_of(bin + 1) - 1, nullptr, 0, contig};
  for (size_t at = bin_bounds_[bin]; at < bin_bounds_[bin + 1]; ++at) {
    const Interval& interval = intervals_[at];
    if (interval.start > base) {
      stretch.last = std::min(stretch.last, interval.start - 1);
      break;
    }
    const bool covers = interval.end >= base;
    stretch.first = std::max(stretch.first, covers ? interval.start : interval.end + 1);
    if (!covers) continue;
    stretch.last = std::min(stretch.last, interval.end);
    stretch.interval = &interval;
    ++stretch.interval_count;
  }
  return stretch;
}

OverlapIndex::Contig OverlapIndex::add_contig(const std::vector<Interval>& intervals,
                                              IndexDetail detail) {
  Contig contig;
  contig.first_base = intervals.front().start;
  for (const Interval& interval : intervals) {
    contig.last_base = std::max(contig.last_base, interval.end);
  }
  contig.first_bin = static_cast<uint32_t>(bin_bounds_.size() - 1);
  contig.bin_bits = choose_bin_bits(intervals, contig.last_base - contig.first_base,
                                    intervals.size() * bins_per_interval(detail));
  const auto for_each_listing = [&](const auto& visit) {
    for (const Interval& interval : intervals) {
      const size_t last_bin = contig.bin_of(interval.end);
      for (size_t bin = contig.bin_of(interval.start); bin <= last_bin; ++bin) visit(interval, bin);
    }
  };

  // Each bin's upper bound first holds its size, then its start, and rises as the bin is filled.
  bin_bounds_.resize(contig.bin_of(contig.last_base) + 2, 0);
  for_each_listing([&](const Interval& /*interval*/, size_t bin) { ++bin_bounds_[bin + 1]; });
  size_t listings = intervals_.size();
  for (size_t bound = contig.first_bin + size_t{1}; bound < bin_bounds_.size(); ++bound) {
    const uint32_t size = bin_bounds_[bound];
    bin_bounds_[bound] = static_cast<uint32_t>(listings);
    listings += size;
  }
  if (std::max(listings, bin_bounds_.size()) > UINT32_MAX) throw std::bad_alloc();
  intervals_.resize(listings);
  for_each_listing(
      [&](const Interval& interval, size_t bin) { intervals_[bin_bounds_[bin + 1]++] = interval; });
  return contig;
}

}  // namespace tallyseq
