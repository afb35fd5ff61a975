#pragma once

#include "core/annotation/overlap_finder.hpp"
#include "core/assign/assigner.hpp"

namespace tallyseq {

// In a file that is not sorted by position, nearly every look-up misses the cache. Asking for a
// group's memory beforehand lets the misses overlap.
constexpr size_t kPrefetchGroup = 32;

// Whether neighbouring fragments mostly lie far apart.
bool are_scattered(const std::vector<Fragment>& fragments);

// Fetches the part of the index that the group of fragments from `first` on will need.
void prefetch_group(const std::vector<Fragment>& fragments, size_t first,
                    const AssignmentContext& context);

// The loop that both sets of rules share. `decide` appends the targets of an assigned fragment.
template <class Decide>
void assign_each(const std::vector<Fragment>& fragments, const AssignmentContext& context,
                 OverlapFinder& finder, Assignments& assignments, const Decide& decide) {
  const bool prefetches = are_scattered(fragments);
  finder.expect_scattered(prefetches);
  assignments.clear();
  assignments.outcomes.resize(fragments.size());
  for (size_t index = 0; index < fragments.size(); ++index) {
    if (prefetches && index % kPrefetchGroup == 0) prefetch_group(fragments, index, context);
    assignments.outcomes[index] = decide(fragments[index]);
  }
}

}  // namespace tallyseq
