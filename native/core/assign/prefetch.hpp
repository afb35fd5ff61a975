#pragma once

#include <vector>

#include "core/assign/assigner.hpp"

// In a file that is not sorted by position, nearly every look-up misses the cache. Asking for a
// group's memory beforehand lets the misses overlap.
namespace tallyseq {

constexpr size_t kPrefetchGroup = 32;

// Whether neighbouring fragments mostly lie far apart.
bool are_scattered(const std::vector<Fragment>& fragments);

// Fetches the part of the index that the group of fragments from `first` on will need.
void prefetch_group(const std::vector<Fragment>& fragments, size_t first,
                    const AssignmentContext& context);

}  // namespace tallyseq
