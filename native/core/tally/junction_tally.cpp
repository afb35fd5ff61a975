#include "core/tally/junction_tally.hpp"

#include <algorithm>
#include <optional>

#include "core/assign/filters.hpp"
#include "core/assign/footprint.hpp"

namespace tallyseq {

void JunctionTally::add(const std::vector<Fragment>& fragments, const CountingOptions& options,
                        const ReadGroupColumns& columns) {
  for (const Fragment fragment : fragments) {
    of_fragment_.clear();
    find_junctions(fragment.lead, options.footprint.max_blocks);
    find_junctions(fragment.mate, options.footprint.max_blocks);
    if (of_fragment_.empty() || filter_fragment(fragment, options) != Status::Assigned) continue;
    for (Junction junction : of_fragment_) {
      junction.column = columns.of(fragment);
      increase(junction, 1);
    }
  }
}

void JunctionTally::find_junctions(const Alignment* read, uint32_t max_blocks) {
  if (read == nullptr || read->cigar_size < 2 || read->has(BAM_FUNMAP) ||
      read->contig == Alignment::kNone) {
    return;
  }
  std::optional<int64_t> before_intron;
  for_each_block(*read, max_blocks, [&](Span block, CigarOperation ended_by) {
    if (before_intron) {
      const Junction junction{read->contig, 0, *before_intron, block.first};
      if (std::find(of_fragment_.begin(), of_fragment_.end(), junction) == of_fragment_.end()) {
        of_fragment_.push_back(junction);
      }
    }
    before_intron = ended_by.kind == BAM_CREF_SKIP ? std::optional(block.last) : std::nullopt;
  });
}

void JunctionTally::merge(const JunctionTally& other) {
  // In the other's slot order, a smaller table would fill unevenly and slow to a crawl.
  for (const Entry& entry : other.entries()) increase(entry.junction, entry.count);
}

std::vector<JunctionTally::Entry> JunctionTally::entries() const {
  std::vector<Entry> entries;
  entries.reserve(used_);
  std::copy_if(slots_.begin(), slots_.end(), std::back_inserter(entries),
               [](const Entry& entry) { return entry.count > 0; });
  std::sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
    return a.junction.fields() < b.junction.fields();
  });
  return entries;
}

void JunctionTally::increase(Junction junction, uint64_t count) {
  constexpr size_t kFewestSlots = 1024;
  if (used_ * 4 >= slots_.size() * 3) {
    const std::vector<Entry> old =
        std::exchange(slots_, std::vector<Entry>(std::max(kFewestSlots, slots_.size() * 2)));
    for (const Entry& entry : old) {
      if (entry.count > 0) slot_of(entry.junction) = entry;
    }
  }
  Entry& entry = slot_of(junction);
  if (entry.count == 0) ++used_;
  entry = {junction, entry.count + count};
}

JunctionTally::Entry& JunctionTally::slot_of(Junction junction) {
  const size_t mask = slots_.size() - 1;
  size_t slot = mix(mix(mix(junction.contig, uint64_t{junction.column} << 32U), junction.left),
                    junction.right);
  while (slots_[slot & mask].count > 0 && !(slots_[slot & mask].junction == junction)) ++slot;
  return slots_[slot & mask];
}

}  // namespace tallyseq
