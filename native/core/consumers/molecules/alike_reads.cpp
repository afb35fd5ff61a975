#include "core/consumers/molecules/alike_reads.hpp"

#include <array>
#include <numeric>

namespace tallyseq {
namespace {

// A radix sort, on just the digits in which the places differ.
void sort_by_place(std::vector<AlikeReads>& reads, std::vector<AlikeReads>& spare) {
  constexpr uint64_t kDigit = 0x3ff;
  uint64_t varying = 0;
  for (const AlikeReads& each : reads) varying |= each.place ^ reads[0].place;
  spare.resize(reads.size());
  while (varying != 0) {
    const unsigned shift = __builtin_ctzll(varying);
    varying &= ~(kDigit << shift);
    std::array<uint32_t, kDigit + 2> starts{};
    for (const AlikeReads& each : reads) ++starts[(each.place >> shift & kDigit) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const AlikeReads& each : reads) spare[starts[each.place >> shift & kDigit]++] = each;
    reads.swap(spare);
  }
}

}  // namespace

void sort_and_join(std::vector<AlikeReads>& reads, std::vector<AlikeReads>& spare) {
  sort_by_place(reads, spare);
  auto joined = reads.begin();
  for (auto at = reads.begin(); at != reads.end();) {
    const auto end = std::find_if(at + 1, reads.end(),
                                  [&](const AlikeReads& next) { return next.place != at->place; });
    const auto is_before = [](const AlikeReads& a, const AlikeReads& b) {
      return a.key() < b.key();
    };
    if (!std::is_sorted(at, end, is_before)) std::sort(at, end, is_before);
    for (; at != end; ++joined) {
      for (*joined = *at; ++at != end && at->key() == joined->key();) joined->count += at->count;
    }
  }
  reads.erase(joined, reads.end());
}

}  // namespace tallyseq
