#include "core/assign/assign_each.hpp"
#include "core/assign/candidates.hpp"
#include "core/assign/coverage.hpp"

// The overlap modes of Anders, Pyl and Huber (2015), as htseq-count applies them by default.
// Each aligned base has a set of features. Union takes the features of any base,
// intersection-strict those of every base, and intersection-nonempty those of every base that has
// one.
namespace tallyseq {
namespace {

// Bases are kept apart per read, because overlapping mates can see different strands.
struct Overlap {
  Coverage bases;

  void reset() { bases.clear(); }
};

class HtseqAssigner final : public Assigner {
 public:
  explicit HtseqAssigner(const AssignmentContext& context)
      : context_(context), options_(context.options), finder_(context.index) {}

  void assign(const std::vector<Fragment>& fragments, Assignments& assignments) override {
    assign_each(fragments, context_, finder_, assignments, [&](Fragment fragment) {
      const Status filtered = filter(fragment);
      return filtered == Status::Assigned ? decide(fragment, assignments.targets)
                                          : Assignment{filtered};
    });
  }

 private:
  [[nodiscard]] Status filter(Fragment fragment) const {
    const auto any_read = [&](const auto& holds) {
      return holds(*fragment.lead) || (fragment.mate != nullptr && holds(*fragment.mate));
    };
    const FilterOptions& limits = options_.filter;
    if (fragment.lead->has(BAM_FSECONDARY | BAM_FSUPPLEMENTARY)) return Status::Secondary;
    if (!any_read([](const Alignment& read) { return !read.has(BAM_FUNMAP); }))
      return Status::Unmapped;
    if (limits.ignore_duplicates &&
        any_read([](const Alignment& read) { return read.has(BAM_FDUP); })) {
      return Status::Duplicate;
    }
    if (!limits.allow_multi_mapping &&
        any_read([](const Alignment& read) { return read.hit_count > 1; })) {
      return Status::MultiMapping;
    }
    if (any_read([&](const Alignment& read) { return read.quality < limits.min_quality; })) {
      return Status::MappingQuality;
    }
    return Status::Assigned;
  }

  Assignment decide(Fragment fragment, std::vector<Target>& targets) {
    candidates_.clear();
    in_any_feature_.clear();
    aligned_bases_ = 0;
    if (!trace(*fragment.lead, 0) || (fragment.mate != nullptr && !trace(*fragment.mate, 1))) {
      return {Status::NoFeatures};
    }

    int64_t required = 0;
    if (options_.mode == Mode::IntersectionStrict) required = aligned_bases_;
    if (options_.mode == Mode::IntersectionNonempty) required = in_any_feature_.bases();
    const size_t before = targets.size();
    for (const auto& candidate : candidates_) {
      if (candidate.bases.bases() >= required) targets.push_back(candidate.target);
    }
    const auto found = static_cast<uint32_t>(targets.size() - before);
    if (found == 0) return {Status::NoFeatures};
    if (found == 1 || options_.allow_multi_overlap) return {Status::Assigned, found};
    targets.resize(before);
    return {Status::Ambiguity};
  }

  // False if the read lies on a contig that the annotation lacks, which voids the whole fragment.
  bool trace(const Alignment& read, int32_t read_number) {
    if (read.has(BAM_FUNMAP)) return true;
    const int32_t contig = context_.contigs[read.contig];
    const bool wants_reverse =
        read.fragment_is_reverse() != (options_.strandedness == Strandedness::Reverse);
    const auto barred = static_cast<unsigned>(wants_reverse ? Strand::Forward : Strand::Reverse);
    const bool is_stranded = options_.strandedness != Strandedness::Unstranded;

    bool is_placed = true;
    for_each_block(read, UINT32_MAX, [&](Span block, CigarOperation /*ended_by*/) {
      if (block.length() == 0) return;
      is_placed = contig != ContigMap::kUnknown;
      if (!is_placed) return;
      aligned_bases_ += block.length();
      finder_.for_each_overlap(contig, block.first, block.last, [&](const Interval& hit) {
        if (is_stranded && hit.strand == barred) return;
        Overlap& overlap = candidates_.find_or_add(context_.target_of(hit));
        if (options_.mode == Mode::Union) return;
        const Span shared{std::max(block.first, hit.start), std::min(block.last, hit.end)};
        overlap.bases.add(read_number, shared);
        in_any_feature_.add(read_number, shared);
      });
    });
    return is_placed;
  }

  AssignmentContext context_;
  CountingOptions options_;
  OverlapFinder finder_;
  Candidates<Overlap> candidates_;
  Coverage in_any_feature_;
  int64_t aligned_bases_ = 0;
};

}  // namespace

std::unique_ptr<Assigner> make_htseq_assigner(const AssignmentContext& context) {
  return std::make_unique<HtseqAssigner>(context);
}

}  // namespace tallyseq
