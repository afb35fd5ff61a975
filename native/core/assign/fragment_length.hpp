#pragma once

#include <array>
#include <vector>

#include "core/assign/coverage.hpp"

namespace tallyseq {

// The length that featureCounts measures --fracOverlap and --nonOverlap against: the bases that
// either read covers or has soft-clipped, plus insertions. An insertion within the other read's
// bases counts only if that read has it too.
class FragmentLength {
 public:
  explicit FragmentLength(uint32_t max_blocks) : max_blocks_(max_blocks) {}

  int64_t of(Fragment fragment);

 private:
  struct Insertion {
    // The base before it, or the base after it when no aligned base precedes it.
    int64_t anchor;
    int64_t before_base;
    uint32_t length;
  };

  struct Shape {
    int32_t contig = Alignment::kNone;
    Coverage bases;
    std::vector<Insertion> insertions;
  };

  void trace(const Alignment* read, Shape& shape);

  uint32_t max_blocks_;
  std::array<Shape, 2> shapes_;
  Coverage both_;
};

}  // namespace tallyseq
