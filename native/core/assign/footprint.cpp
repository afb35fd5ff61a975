#include "core/assign/footprint.hpp"

namespace tallyseq {
namespace {

bool shifts_left(ShiftDirection direction, bool is_reverse) {
  if (direction == ShiftDirection::Upstream) return !is_reverse;
  if (direction == ShiftDirection::Downstream) return is_reverse;
  return direction == ShiftDirection::Left;
}

}  // namespace

bool Footprint::reshape(const Alignment& read) {
  const bool is_reverse = read.has(BAM_FREVERSE);
  // A read stops at the first base of its contig.
  const int64_t shift = shifts_left(options_.shift_direction, is_reverse)
                            ? -std::clamp<int64_t>(read.position - 1, 0, options_.shift)
                            : options_.shift;
  spans_.clear();
  const bool complete =
      for_each_block(read, options_.max_blocks, [&](Span block, uint32_t /*inserted*/) {
        spans_.push_back({block.first + shift, block.last + shift});
      });
  if (spans_.empty()) return complete;

  int64_t& first = spans_.front().first;
  int64_t& last = spans_.back().last;
  first = std::max<int64_t>(1, first - (is_reverse ? options_.extension3 : options_.extension5));
  last += is_reverse ? options_.extension5 : options_.extension3;

  if (options_.reduce_to != ReadEnd::None) {
    const int64_t base = (options_.reduce_to == ReadEnd::FivePrime) != is_reverse ? first : last;
    spans_.assign(1, Span{base, base});
  }
  return complete;
}

}  // namespace tallyseq
