#include "core/assign/assign_each.hpp"

#include <array>
#include <cstdlib>

#include "core/assign/footprint.hpp"

namespace tallyseq {

bool are_scattered(const std::vector<Fragment>& fragments) {
  constexpr size_t kSamples = 8;
  constexpr int64_t kFar = 100'000;
  if (fragments.size() <= kSamples) return false;
  size_t far = 0;
  for (size_t sample = 0; sample < kSamples; ++sample) {
    const size_t at = sample * (fragments.size() - 2) / kSamples;
    // Two apart, since neighbours may be mates that are counted as reads.
    far += std::abs(fragments[at].lead->position - fragments[at + 2].lead->position) > kFar ? 1 : 0;
  }
  return far > kSamples / 2;
}

void prefetch_group(const std::vector<Fragment>& fragments, size_t first,
                    const AssignmentContext& context) {
  constexpr uint32_t kBlocksPerRead = 2;
  std::array<const uint32_t*, kPrefetchGroup * 2 * kBlocksPerRead> bins;
  size_t count = 0;
  for (size_t index = first; index < std::min(first + kPrefetchGroup, fragments.size()); ++index) {
    for (const Alignment* read : {fragments[index].lead, fragments[index].mate}) {
      if (read == nullptr) continue;
      const int32_t contig = context.contigs[read->contig];
      if (contig == ContigMap::kUnknown) continue;
      for_each_block(*read, kBlocksPerRead, [&](Span block, CigarOperation /*ended_by*/) {
        prefetch(bins[count++] = context.index.bounds_near(contig, block.first));
      });
    }
  }
  for (size_t index = 0; index < count; ++index) {
    const char* intervals = reinterpret_cast<const char*>(context.index.intervals_at(bins[index]));
    prefetch(intervals);
    prefetch(intervals + kCacheLine);
  }
}

}  // namespace tallyseq
