#pragma once

#include <cstdint>

#include "core/alignment/batch.hpp"
#include "core/assign/assigner.hpp"

namespace tallyseq {

// How reads lie relative to the features that they overlap. TypeScript draws the conclusion.
// Only uniquely mapped reads whose features are all on one strand are evidence.
struct StrandEvidence {
  uint64_t sense = 0;
  uint64_t antisense = 0;

  // Looks at every `stride`-th record of the file, and at all of the first few thousand so that
  // small files are judged on everything they hold.
  void add(const Batch& batch, const AssignmentContext& context, uint32_t stride);
};

}  // namespace tallyseq
