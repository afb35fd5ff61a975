#include "core/tally/strand_evidence.hpp"

#include "core/assign/footprint.hpp"

namespace tallyseq {
namespace {

// One bit for each Strand that the read's features have.
unsigned strands_under(const Alignment& read, const AssignmentContext& context) {
  const int32_t contig = context.contigs[read.contig];
  if (contig == ContigMap::kUnknown || read.hit_count > 1 ||
      read.has(BAM_FUNMAP | BAM_FSECONDARY | BAM_FSUPPLEMENTARY | BAM_FQCFAIL)) {
    return 0;
  }
  unsigned strands = 0;
  for_each_block(read, UINT32_MAX, [&](Span block, CigarOperation /*ended_by*/) {
    context.index.for_each_overlap(contig, block.first, block.last,
                                   [&](const Interval& hit) { strands |= 1U << hit.strand; });
  });
  return strands;
}

}  // namespace

void StrandEvidence::add(const Batch& batch, const AssignmentContext& context, uint32_t stride) {
  constexpr uint64_t kAlwaysSeen = 20000;
  constexpr unsigned kForward = 1U << static_cast<unsigned>(Strand::Forward);
  constexpr unsigned kReverse = 1U << static_cast<unsigned>(Strand::Reverse);
  for (size_t index = 0; index < batch.records.size(); ++index) {
    const uint64_t ordinal = batch.first_record + index;
    if (ordinal >= kAlwaysSeen && ordinal % stride != 0) continue;
    const Alignment& read = batch.records[index];
    const unsigned strands = strands_under(read, context);
    if (strands != kForward && strands != kReverse) continue;
    ++(read.fragment_is_reverse() == (strands == kReverse) ? sense : antisense);
  }
}

}  // namespace tallyseq
