#pragma once

#include "core/assign/assigner.hpp"
#include "core/assign/prefetch.hpp"

namespace tallyseq {

// The loop that both sets of rules share. `decide` appends the targets of an assigned fragment.
template <class Decide>
void assign_each(const std::vector<Fragment>& fragments, const AssignmentContext& context,
                 Assignments& assignments, const Decide& decide) {
  const bool prefetches = are_scattered(fragments);
  assignments.clear();
  assignments.outcomes.resize(fragments.size());
  for (size_t index = 0; index < fragments.size(); ++index) {
    if (prefetches && index % kPrefetchGroup == 0) prefetch_group(fragments, index, context);
    const Fragment fragment = fragments[index];
    const Assignment decided = assignments.outcomes[index] = decide(fragment);
    if (decided.status == Status::NoFeatures &&
        context.contigs[fragment.lead->contig] == ContigMap::kUnknown) {
      ++assignments.on_unknown_contig;
    }
  }
}

}  // namespace tallyseq
