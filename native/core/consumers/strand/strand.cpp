#include "core/assign/footprint.hpp"
#include "core/consumers/consumer.hpp"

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

// How reads lie relative to the features that they overlap. TypeScript draws the conclusion.
// Only uniquely mapped reads whose features are all on one strand are evidence.
class StrandEvidence final : public Consumer {
 public:
  static Needs needs(const Value& /*options*/) { return {Stage::Records}; }

  explicit StrandEvidence(const Setup& setup) : context_(setup.context()) {
    setup.options.read("stride", stride_);
  }

  std::unique_ptr<Worker> make_worker() override { return std::make_unique<Observer>(*this); }

  Members finish() override { return {{"sense", sense_}, {"antisense", antisense_}}; }

 private:
  class Observer final : public Worker {
   public:
    explicit Observer(StrandEvidence& evidence) : evidence_(evidence) {}

    // Looks at every `stride`-th record of the file, and at all of the first few thousand so that
    // small files are judged on everything they hold.
    void take(const Input& input) override {
      constexpr uint64_t kAlwaysSeen = 20000;
      constexpr unsigned kForward = 1U << static_cast<unsigned>(Strand::Forward);
      constexpr unsigned kReverse = 1U << static_cast<unsigned>(Strand::Reverse);
      uint64_t next_ordinal = input.batch.first_record;
      for (const Alignment& read : input.batch.records) {
        const uint64_t ordinal = next_ordinal++;
        if (ordinal >= kAlwaysSeen && ordinal % evidence_.stride_ != 0) continue;
        const unsigned strands = strands_under(read, evidence_.context_);
        if (strands != kForward && strands != kReverse) continue;
        ++(read.fragment_is_reverse() == (strands == kReverse) ? sense_ : antisense_);
      }
    }

    void deliver() override {
      evidence_.sense_ += sense_;
      evidence_.antisense_ += antisense_;
    }

   private:
    StrandEvidence& evidence_;
    uint64_t sense_ = 0;
    uint64_t antisense_ = 0;
  };

  AssignmentContext context_;
  uint32_t stride_ = 1;
  uint64_t sense_ = 0;
  uint64_t antisense_ = 0;
};

const bool kRegistered = register_consumer<StrandEvidence>("strand");

}  // namespace
}  // namespace tallyseq
