#pragma once

#include <array>
#include <vector>

#include "core/assign/assigner.hpp"

namespace tallyseq {

// In a file that is not sorted by position, nearly every look-up misses the cache twice: for its
// bin, and for the bin's intervals. This asks for both well before they are needed.
class Prefetcher {
 public:
  static constexpr size_t kGroup = 8;

  // Whether neighbouring fragments mostly lie far apart.
  static bool is_worthwhile(const std::vector<Fragment>& fragments);

  // Call it before each group of fragments. It fetches the intervals of the next group, whose bins
  // have arrived by now, and the bins of the group after that.
  void look_ahead(const std::vector<Fragment>& fragments, size_t first,
                  const AssignmentContext& context);

 private:
  static constexpr uint32_t kBlocksPerRead = 2;

  std::array<const uint32_t*, kGroup * 2 * kBlocksPerRead> bins_{};
  size_t bin_count_ = 0;
};

}  // namespace tallyseq
