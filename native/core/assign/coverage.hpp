#pragma once

#include <algorithm>
#include <vector>

#include "core/assign/footprint.hpp"

namespace tallyseq {

// A set of bases, gathered from spans that may overlap and may lie on several contigs.
class Coverage {
 public:
  void clear() { spans_.clear(); }

  void add(int32_t contig, Span span) {
    if (span.length() <= 0) return;
    // Spans mostly come in order or repeat the previous one, so the list stays short and sorted.
    auto at = spans_.end();
    while (at != spans_.begin() && !(at - 1)->lies_before(contig, span.first)) {
      --at;
      if (at->contig != contig || at->span.first > span.last) continue;
      span = {std::min(span.first, at->span.first), std::max(span.last, at->span.last)};
      at = spans_.erase(at);
    }
    spans_.insert(at, {contig, span});
  }

  [[nodiscard]] int64_t bases() const {
    int64_t total = 0;
    for (const Placed& placed : spans_) total += placed.span.length();
    return total;
  }

  [[nodiscard]] bool contains(int32_t contig, int64_t base) const {
    return std::any_of(spans_.begin(), spans_.end(), [&](const Placed& placed) {
      return placed.contig == contig && placed.span.first <= base && base <= placed.span.last;
    });
  }

 private:
  struct Placed {
    int32_t contig;
    Span span;

    [[nodiscard]] bool lies_before(int32_t other_contig, int64_t base) const {
      return contig != other_contig ? contig < other_contig : span.last < base;
    }
  };

  // Disjoint, and ordered by contig and position.
  std::vector<Placed> spans_;
};

}  // namespace tallyseq
