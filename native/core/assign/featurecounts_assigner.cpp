#include <cmath>
#include <type_traits>

#include "core/assign/assigner.hpp"
#include "core/assign/candidates.hpp"
#include "core/assign/coverage.hpp"
#include "core/assign/filters.hpp"
#include "core/assign/fragment_length.hpp"

namespace tallyseq {
namespace {

struct Touch {
  // One bit for each read of the pair that overlaps the target.
  unsigned reads = 0;
  int64_t score = 0;

  void reset() { reads = 0; }
  [[nodiscard]] int64_t read_count() const { return reads == 3 ? 2 : 1; }
};

struct MeasuredTouch : Touch {
  Coverage overlap;
  // The whole of the target's features that the fragment touches.
  Coverage features;

  void reset() {
    Touch::reset();
    overlap.clear();
    features.clear();
  }
};

// One bit for each Strand that a feature may have. A feature of unknown strand is "not the same"
// as any read, so it is never counted under -s 1 and always under -s 2.
unsigned admitted_strands(const Alignment& read, Strandedness strandedness) {
  constexpr unsigned kAll = 0b111;
  if (strandedness == Strandedness::Unstranded) return kAll;
  const unsigned same = read.fragment_is_reverse() ? 0b010U : 0b001U;
  return strandedness == Strandedness::Forward ? same : kAll & ~same;
}

// The fewest whole bases that make up a fraction of a length.
int64_t bases_required(float fraction, int64_t length) {
  constexpr double kSlack = 0.001;
  const float exact = fraction * static_cast<float>(length);
  const auto whole = static_cast<int64_t>(exact);
  return exact - static_cast<float>(whole) >= kSlack ? whole + 1 : whole;
}

// `kMeasures` says whether any option needs to know by how many bases a fragment overlaps.
template <bool kMeasures>
class FeatureCountsAssigner final : public Assigner {
 public:
  explicit FeatureCountsAssigner(const AssignmentContext& context)
      : context_(context),
        options_(context.options),
        footprint_(options_.footprint),
        fragment_length_(options_.footprint.max_blocks) {}

  void assign(const std::vector<Fragment>& fragments, Assignments& assignments) override {
    assign_each(fragments, context_.contigs, assignments,
                [&](Fragment fragment) { return decide(fragment, assignments); });
  }

 private:
  using Details = std::conditional_t<kMeasures, MeasuredTouch, Touch>;

  Status decide(Fragment fragment, Assignments& assignments) {
    const bool is_pair = options_.pairing != PairingRule::None &&
                         (options_.expects_pairs || fragment.lead->has(BAM_FPAIRED));
    const Status filtered =
        is_pair ? filter_pair(fragment, options_.filter)
                : filter_read(*fragment.lead, options_.filter, options_.expects_pairs);
    if (filtered != Status::Assigned) return filtered;

    candidates_.clear();
    find_candidates(*fragment.lead, 1, assignments);
    if (fragment.mate != nullptr) find_candidates(*fragment.mate, 2, assignments);
    if (candidates_.size() == 0) return Status::NoFeatures;
    if (!kMeasures && candidates_.size() == 1) {
      assignments.targets.push_back(candidates_.begin()->target);
      return Status::Assigned;
    }
    score_candidates(fragment);
    return choose(assignments.targets);
  }

  void find_candidates(const Alignment& read, unsigned read_bit, Assignments& assignments) {
    const int32_t contig = context_.contigs[read.contig];
    if (read.has(BAM_FUNMAP) || contig == ContigMap::kUnknown) return;
    const unsigned strands = admitted_strands(read, options_.strandedness);
    const bool complete = footprint_.for_each_span(read, [&](Span span) {
      context_.index.for_each_overlap(contig, span.first, span.last, [&](const Interval& hit) {
        if ((strands >> hit.strand & 1U) == 0) return;
        Details& touch = candidates_.find_or_add(context_.target_of(hit));
        touch.reads |= read_bit;
        if constexpr (kMeasures) {
          touch.overlap.add(read.contig,
                            {std::max(span.first, hit.start), std::min(span.last, hit.end)});
          if (options_.overlap.needs_feature_length()) {
            touch.features.add(read.contig, {hit.start, hit.end});
          }
        }
      });
    });
    if (!complete) ++assignments.shortened_reads;
  }

  // A score of 0 disqualifies. Otherwise the target that both reads overlap beats one that only
  // one does, unless --largestOverlap lets the number of bases decide first.
  void score_candidates(Fragment fragment) {
    const OverlapOptions& limits = options_.overlap;
    int64_t required = limits.min_bases;
    if (kMeasures && limits.needs_read_length()) {
      const int64_t length = fragment_length_.of(fragment);
      required = std::max(required, bases_required(limits.min_fraction_of_read, length));
      if (limits.max_read_bases_outside != OverlapOptions::kNoLimit) {
        required = std::max(required, length - limits.max_read_bases_outside);
      }
    }
    for (auto& candidate : candidates_) {
      candidate.score = candidate.read_count();
      if constexpr (kMeasures) {
        const int64_t bases = candidate.overlap.bases();
        if (limits.prefer_largest) candidate.score += 2 * bases;
        if (bases < required || !covers_enough(bases, candidate.features)) candidate.score = 0;
      }
    }
  }

  [[nodiscard]] bool covers_enough(int64_t bases, const Coverage& features) const {
    const OverlapOptions& limits = options_.overlap;
    if (!limits.needs_feature_length()) return true;
    const int64_t length = features.bases();
    return bases >= bases_required(limits.min_fraction_of_feature, length) &&
           (limits.max_feature_bases_uncovered == OverlapOptions::kNoLimit ||
            length - bases <= limits.max_feature_bases_uncovered);
  }

  Status choose(std::vector<Target>& targets) {
    int64_t best = 0;
    size_t tied = 0;
    for (const auto& candidate : candidates_) {
      if (candidate.score > best) tied = 0;
      best = std::max(best, candidate.score);
      if (candidate.score == best) ++tied;
    }
    if (best == 0) return Status::OverlappingLength;
    if (tied > 1 && !options_.allow_multi_overlap) return Status::Ambiguity;

    const bool takes_all = options_.allow_multi_overlap && !options_.overlap.prefer_largest;
    for (const auto& candidate : candidates_) {
      if (candidate.score >= (takes_all ? 1 : best)) targets.push_back(candidate.target);
    }
    return Status::Assigned;
  }

  AssignmentContext context_;
  CountingOptions options_;
  Footprint footprint_;
  FragmentLength fragment_length_;
  Candidates<Details> candidates_;
};

}  // namespace

std::unique_ptr<Assigner> make_featurecounts_assigner(const AssignmentContext& context) {
  if (context.options.overlap.needs_lengths()) {
    return std::make_unique<FeatureCountsAssigner<true>>(context);
  }
  return std::make_unique<FeatureCountsAssigner<false>>(context);
}

}  // namespace tallyseq
