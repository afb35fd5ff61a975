#include "core/tally/junction_tally.hpp"

#include <algorithm>

#include "core/assign/filters.hpp"

namespace tallyseq {

void JunctionTally::add(const std::vector<Fragment>& fragments, const CountingOptions& options) {
  for (const Fragment fragment : fragments) {
    of_fragment_.clear();
    find_junctions(*fragment.lead, options);
    if (fragment.mate != nullptr) find_junctions(*fragment.mate, options);
    for (const Junction junction : of_fragment_) increase(junction, 1);
  }
}

// Of all the filters, only those on a read's own marks apply to junctions.
void JunctionTally::find_junctions(const Alignment& read, const CountingOptions& options) {
  if (read.cigar_size < 2 || read.has(BAM_FUNMAP) || read.contig == Alignment::kNone ||
      filter_by_marks(read, options.filter) != Status::Assigned) {
    return;
  }
  int64_t next = read.position;
  for (size_t index = 0; index + 1 < read.cigar_size; ++index) {
    const CigarOperation operation = read.cigar(index);
    if (operation.kind == BAM_CREF_SKIP) {
      const Junction junction{read.contig, next - 1, next + operation.length};
      if (std::find(of_fragment_.begin(), of_fragment_.end(), junction) == of_fragment_.end()) {
        of_fragment_.push_back(junction);
      }
    }
    if (operation.consumes_reference()) next += operation.length;
  }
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
  size_t slot =
      mix(mix(static_cast<uint64_t>(junction.contig) << 40U, junction.left), junction.right);
  while (slots_[slot & mask].count > 0 && !(slots_[slot & mask].junction == junction)) ++slot;
  return slots_[slot & mask];
}

}  // namespace tallyseq
