#pragma once

#include <memory>
#include <vector>

#include "core/annotation/contig_map.hpp"
#include "core/annotation/overlap_index.hpp"
#include "core/assign/counting_options.hpp"
#include "core/assign/status.hpp"

namespace tallyseq {

// A gene, or a feature when counting per feature, that a fragment overlaps.
struct Target {
  // Its row in the table of counts.
  uint32_t row;
  uint32_t gene;
};

struct Assignment {
  Status status;
  // These targets of the batch, starting where the previous assignment's end. None unless assigned.
  uint32_t target_count = 0;
};

// The outcome for a list of fragments, in their order.
struct Assignments {
  std::vector<Assignment> outcomes;
  std::vector<Target> targets;

  void clear() {
    outcomes.clear();
    targets.clear();
  }
};

// Where fragments are looked up. It is shared by threads and never changes.
struct AssignmentContext {
  const CountingOptions& options;
  const Annotation& annotation;
  const OverlapIndex& index;
  const ContigMap& contigs;

  [[nodiscard]] size_t rows() const {
    return options.per_feature ? annotation.feature_count : annotation.gene_count;
  }
  [[nodiscard]] Target target_of(const Interval& interval) const {
    return {options.per_feature ? interval.feature : interval.gene, interval.gene};
  }
};

// Decides what each fragment counts for. Each thread has its own.
class Assigner {
 public:
  virtual ~Assigner() = default;
  virtual void assign(const std::vector<Fragment>& fragments, Assignments& assignments) = 0;
};

std::unique_ptr<Assigner> make_featurecounts_assigner(const AssignmentContext& context);
std::unique_ptr<Assigner> make_htseq_assigner(const AssignmentContext& context);

}  // namespace tallyseq
