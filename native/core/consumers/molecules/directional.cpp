#include "core/consumers/molecules/directional.hpp"

namespace tallyseq {
namespace {

uint32_t lower_half_of(uint32_t letters) {
  uint32_t upper = letters;
  for (int left = __builtin_popcount(letters) / 2; left > 0; --left) upper &= upper - 1;
  return letters ^ upper;
}

}  // namespace

uint64_t DirectionalRule::count(const std::vector<UmiTally>& tallies) {
  nodes_.clear();
  chains_.clear();
  uint32_t varying = 0;
  for (const auto& [umi, share, reads] : tallies) {
    const auto index = static_cast<uint32_t>(nodes_.size());
    nodes_.push_back({umi, index});
    chains_.push_back({index, share, reads, false});
    varying |= umi.differences(tallies[0].umi);
  }
  link_neighbours(nodes_.data(), nodes_.data() + nodes_.size(), varying);
  uint64_t shares = 0;
  for (uint32_t index = 0; index < chains_.size(); ++index) {
    const Chain& chain = chains_[index];
    if (chain.parent == index && !chain.is_taken_in) shares += chain.share;
  }
  return shares;
}

// The nodes differ only in `free_letters`. Two that differ in one letter agree in one half of
// those, so sorting by each half brings them together, and the same then holds for the other half.
// NOLINTNEXTLINE(misc-no-recursion): the letters halve at each level
void DirectionalRule::link_neighbours(Node* first, Node* last, uint32_t free_letters) {
  // More than can differ in one letter alone.
  constexpr ptrdiff_t kFew = 32;
  if (last - first <= kFew) {
    for (const Node* one = first; one != last; ++one) {
      for (const Node* other = first; other != one; ++other) {
        const uint32_t differences = one->umi.differences(other->umi);
        if ((differences & (differences - 1)) == 0) link(one->index, other->index);
      }
    }
    return;
  }
  const uint32_t lower = lower_half_of(free_letters);
  for (const uint32_t half : {lower, free_letters ^ lower}) {
    const auto is_before = [half](const Node& a, const Node& b) {
      return a.umi.only(half) < b.umi.only(half);
    };
    std::sort(first, last, is_before);
    for (Node* start = first; start != last;) {
      Node* end =
          std::find_if(start, last, [&](const Node& node) { return is_before(*start, node); });
      link_neighbours(std::exchange(start, end), end, free_letters ^ half);
    }
  }
}

void DirectionalRule::link(uint32_t one, uint32_t other) {
  if (chains_[one].reads < chains_[other].reads) std::swap(one, other);
  if (chains_[one].reads < 2 * chains_[other].reads - 1) return;
  Chain& smaller = chains_[root_of(other)];
  if (chains_[one].reads > 1) {
    smaller.is_taken_in = true;
    return;
  }
  Chain& larger = chains_[root_of(one)];
  larger.is_taken_in = larger.is_taken_in || smaller.is_taken_in;
  larger.share = std::max(larger.share, smaller.share);
  smaller.parent = larger.parent;
}

uint32_t DirectionalRule::root_of(uint32_t index) {
  while (chains_[index].parent != index) {
    index = chains_[index].parent = chains_[chains_[index].parent].parent;
  }
  return index;
}

}  // namespace tallyseq
