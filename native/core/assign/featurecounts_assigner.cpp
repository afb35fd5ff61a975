#include <type_traits>

#include "core/assign/assign_each.hpp"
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

  void reset() {
    Touch::reset();
    overlap.clear();
  }
};

// One read of a fragment.
struct End {
  // As the file numbers it.
  int32_t contig;
  bool fragment_is_reverse;
  unsigned bit;
};

// Where one read overlaps one interval.
struct Hit {
  const Interval* interval;
  End end;
  Span span;

  [[nodiscard]] Span shared() const {
    return {std::max(span.first, interval->start), std::min(span.last, interval->end)};
  }
};

// One bit for each Strand that a feature may have. A feature of unknown strand is "not the same"
// as any read, so it is never counted under -s 1 and always under -s 2.
unsigned admitted_strands(bool is_reverse, Strandedness strandedness) {
  constexpr unsigned kAll = 0b111;
  if (strandedness == Strandedness::Unstranded) return kAll;
  const unsigned same = is_reverse ? 0b010U : 0b001U;
  return strandedness == Strandedness::Forward ? same : kAll & ~same;
}

// Whether `bases` are enough of `length`. featureCounts works in single precision, and forgives
// less than a thousandth of a base.
bool suffices(int64_t bases, int64_t length, float least_fraction, int64_t most_outside) {
  const float wanted = static_cast<float>(length) * least_fraction;
  return wanted - static_cast<double>(bases) < 0.001 &&
         (most_outside == OverlapOptions::kNoLimit || length - bases <= most_outside);
}

// `kMeasures` says whether any option needs to know by how many bases a fragment overlaps.
template <bool kMeasures>
class FeatureCountsAssigner final : public Assigner {
 public:
  explicit FeatureCountsAssigner(const AssignmentContext& context)
      : context_(context),
        options_(context.options),
        finder_(context.index),
        footprint_(options_.footprint),
        fragment_length_(options_.footprint.max_blocks) {}

  [[gnu::flatten]] void assign(const std::vector<Fragment>& fragments,
                               Assignments& assignments) override {
    assign_each(fragments, context_, finder_, assignments,
                [&](Fragment fragment) { return decide(fragment, assignments); });
  }

 private:
  using Details = std::conditional_t<kMeasures, MeasuredTouch, Touch>;

  Assignment decide(Fragment fragment, Assignments& assignments) {
    const Status filtered = filter_fragment(fragment, options_);
    if (filtered != Status::Assigned) return {filtered};
    if (kMeasures) return weigh_candidates(fragment, assignments);

    // Most fragments touch one target or none, which takes no list of candidates to find out.
    constexpr uint32_t kNoRow = UINT32_MAX;
    Target latest{kNoRow, 0};
    uint32_t changes = 0;
    for_each_hit(fragment, [&](const Hit& hit) {
      const Target target = context_.target_of(*hit.interval);
      changes += target.row != latest.row ? 1 : 0;
      latest = target;
    });
    if (changes == 0) return {Status::NoFeatures};
    if (changes > 1) return weigh_candidates(fragment, assignments);
    assignments.targets.push_back(latest);
    return {Status::Assigned, 1};
  }

  [[gnu::noinline]] Assignment weigh_candidates(Fragment fragment, Assignments& assignments) {
    candidates_.clear();
    if (kMeasures && options_.overlap.needs_feature_length()) {
      touch_well_covered_features(fragment);
    } else {
      for_each_hit(fragment, [&](const Hit& hit) { touch(hit); });
    }
    if (candidates_.size() == 0) return {Status::NoFeatures};
    score_candidates(fragment);
    return choose(assignments.targets);
  }

  template <class Visit>
  void for_each_hit(Fragment fragment, const Visit& visit) {
    for (const Alignment* read : {fragment.lead, fragment.mate}) {
      if (read == nullptr || read->has(BAM_FUNMAP)) continue;
      const End end{read->contig, read->fragment_is_reverse(), read == fragment.lead ? 1U : 2U};
      footprint_.for_each_span(*read, [&](Span span) { find_hits(end, span, visit); });
    }
    if (options_.footprint.reduce_to == ReadEnd::None || !lacks_mapped_mate(fragment)) return;
    const Alignment& read = *fragment.lead;
    if (context_.contigs[read.contig] == ContigMap::kUnknown) return;
    const End absent{read.mate_contig, read.has(BAM_FMREVERSE) == read.has(BAM_FREAD2), 2};
    for (const Span span : footprint_.spans_of_absent_mate(read)) find_hits(absent, span, visit);
  }

  [[nodiscard]] bool lacks_mapped_mate(Fragment fragment) const {
    return options_.pairing != PairingRule::None && fragment.mate == nullptr &&
           fragment.lead->has(BAM_FPAIRED) && !fragment.lead->has(BAM_FUNMAP | BAM_FMUNMAP);
  }

  template <class Visit>
  void find_hits(End end, Span span, const Visit& visit) {
    const int32_t contig = context_.contigs[end.contig];
    if (contig == ContigMap::kUnknown) return;
    const unsigned strands = admitted_strands(end.fragment_is_reverse, options_.strandedness);
    finder_.for_each_overlap(contig, span.first, span.last, [&](const Interval& found) {
      if ((strands >> found.strand & 1U) != 0) visit(Hit{&found, end, span});
    });
  }

  void touch(const Hit& hit) {
    Details& touched = candidates_.find_or_add(context_.target_of(*hit.interval));
    touched.reads |= hit.end.bit;
    if constexpr (kMeasures) touched.overlap.add(hit.end.contig, hit.shared());
  }

  // Each feature is judged by itself, even when counting per gene. One that the fragment does not
  // cover well enough is as if it were not there.
  void touch_well_covered_features(Fragment fragment) {
    const auto covered_part = [&](const Hit& hit) -> Coverage& {
      return features_.find_or_add({hit.interval->feature, hit.interval->gene}).overlap;
    };
    hits_.clear();
    features_.clear();
    for_each_hit(fragment, [&](const Hit& hit) {
      hits_.push_back(hit);
      covered_part(hit).add(hit.end.contig, hit.shared());
    });
    for (const Hit& hit : hits_) {
      if (suffices(covered_part(hit).bases(), hit.interval->end - hit.interval->start + 1,
                   options_.overlap.min_fraction_of_feature,
                   options_.overlap.max_feature_bases_uncovered)) {
        touch(hit);
      }
    }
  }

  // A score of 0 disqualifies. Otherwise a target that both reads overlap beats one that only one
  // does, but under --largestOverlap only in a tie of bases, and not with -O.
  void score_candidates(Fragment fragment) {
    const OverlapOptions& limits = options_.overlap;
    const int64_t length =
        kMeasures && limits.needs_read_length() ? fragment_length_.of(fragment) : 0;
    for (auto& candidate : candidates_) {
      candidate.score = candidate.read_count();
      if constexpr (kMeasures) {
        const int64_t bases = candidate.overlap.bases();
        if (limits.prefer_largest) {
          candidate.score = 2 * bases + (options_.allow_multi_overlap ? 1 : candidate.score);
        }
        if (bases < limits.min_bases ||
            !suffices(bases, length, limits.min_fraction_of_read, limits.max_read_bases_outside)) {
          candidate.score = 0;
        }
      }
    }
  }

  Assignment choose(std::vector<Target>& targets) {
    int64_t best = 0;
    uint32_t tied = 0;
    uint32_t qualified = 0;
    for (const auto& candidate : candidates_) {
      if (candidate.score > best) tied = 0;
      best = std::max(best, candidate.score);
      if (candidate.score == best) ++tied;
      if (candidate.score > 0) ++qualified;
    }
    if (qualified == 0) return {Status::OverlappingLength};
    if (tied > 1 && !options_.allow_multi_overlap) return {Status::Ambiguity};

    const bool takes_all = options_.allow_multi_overlap && !options_.overlap.prefer_largest;
    for (const auto& candidate : candidates_) {
      if (candidate.score >= (takes_all ? 1 : best)) targets.push_back(candidate.target);
    }
    return {Status::Assigned, takes_all ? qualified : tied};
  }

  AssignmentContext context_;
  CountingOptions options_;
  OverlapFinder finder_;
  Footprint footprint_;
  FragmentLength fragment_length_;
  Candidates<Details> candidates_;
  Candidates<MeasuredTouch> features_;
  std::vector<Hit> hits_;
};

}  // namespace

std::unique_ptr<Assigner> make_featurecounts_assigner(const AssignmentContext& context) {
  if (context.options.overlap.needs_lengths()) {
    return std::make_unique<FeatureCountsAssigner<true>>(context);
  }
  return std::make_unique<FeatureCountsAssigner<false>>(context);
}

}  // namespace tallyseq
