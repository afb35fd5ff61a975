#include "core/alignment/sequence.hpp"
#include "core/alignment/tags.hpp"
#include "core/consumers/pair_orientation.hpp"
#include "core/consumers/regions/gene_bodies.hpp"
#include "core/consumers/tallying.hpp"

namespace tallyseq {
namespace {

// The first four are the values of Region.
enum Figure : uint8_t {
  kIntergenicBases,
  kIntronicBases,
  kUtrBases,
  kCodingBases,
  kRibosomalBases,
  kBases,
  kRibosomalReads,
  kSenseReads,
  kAntisenseReads,
  kSenseTemplates,
  kAntisenseTemplates,
  kUnexplainedTemplates,
  kFigures,
};
constexpr std::array<const char*, kFigures> kFigureNames = {
    "intergenic",     "intronic",           "utr",
    "coding",         "ribosomal",          "bases",
    "rrnaReads",      "senseReads",         "antisenseReads",
    "senseTemplates", "antisenseTemplates", "unexplainedTemplates"};
using Figures = std::array<int64_t, kFigures>;

// How far a CIGAR in text reaches on the reference.
int64_t reference_length_of(Bytes cigar) {
  int64_t total = 0;
  uint32_t length = 0;
  for (const char letter : cigar) {
    const bool is_digit = letter >= '0' && letter <= '9';
    if (Bytes("MDN=X").find(letter) != Bytes::npos) total += length;
    length = is_digit ? length * 10 + static_cast<uint32_t>(letter - '0') : 0;
  }
  return total;
}

// Where the bases of reads lie among the genes, by the rules of Picard's CollectRnaSeqMetrics.
// The features of the route's annotation are the stretches of rRNA.
class Regions final : public Consumer {
 public:
  static Needs needs(const Value& /*options*/) { return {Stage::Records}; }

  explicit Regions(const Setup& setup)
      : header_(setup.header), context_(setup.context()), map_(setup.options), depths_(map_) {}

  std::unique_ptr<Worker> make_worker() override { return std::make_unique<Surveyor>(*this); }

  Members finish() override {
    depths_.sum_up();
    Members results = describe_gene_bodies(map_, depths_);
    for (size_t figure = 0; figure < kFigures; ++figure) {
      results.push_back({kFigureNames[figure], figures_[figure]});
    }
    return results;
  }

 private:
  class Surveyor final : public Worker {
   public:
    explicit Surveyor(Regions& regions) : regions_(regions), map_(regions.map_) {}

    void take(const Input& input) override {
      for (const Alignment& read : input.batch.records) {
        if (!read.has(BAM_FSECONDARY | BAM_FQCFAIL)) add(read);
      }
    }

    void deliver() override { add_each(regions_.figures_, figures_); }

   private:
    void add(const Alignment& read) {
      const auto length = static_cast<int64_t>(Sequence(read, regions_.header_).length());
      figures_[kBases] += length;
      if (read.has(BAM_FUNMAP)) return;
      const int32_t contig = regions_.context_.contigs[read.contig];
      if (contig == ContigMap::kUnknown) {
        figures_[kIntergenicBases] += read.length_of(CigarOperation::kMatches);
        return;
      }
      const int64_t last = read.last_position();
      if (read.is_primary_mapped() && touches_rrna(read, contig, last)) ++figures_[kRibosomalReads];
      if (is_mostly_rrna(read, contig, last)) {
        figures_[kRibosomalBases] += read.length_of(CigarOperation::kMatches);
        return;
      }
      const int32_t territory = add_blocks(read, contig);
      if (territory >= 0 && !read.has(BAM_FSUPPLEMENTARY)) {
        add_strand(read, map_.territory(territory), last, length);
      }
    }

    template <class Visit>
    static void for_each_match(const Alignment& read, const Visit& visit) {
      read.for_each_stretch(CigarOperation::kMatches, [&](int64_t first, int64_t last) {
        if (first <= last) visit(first, last);
      });
    }

    // The most bases that this stretch shares with any one of rRNA.
    [[nodiscard]] int64_t rrna_within(int32_t contig, int64_t first, int64_t last) const {
      int64_t most = 0;
      regions_.context_.index.for_each_overlap(contig, first, last, [&](const Interval& rrna) {
        most = std::max(most, std::min(last, rrna.end) - std::max(first, rrna.start) + 1);
      });
      return most;
    }

    [[nodiscard]] bool touches_rrna(const Alignment& read, int32_t contig, int64_t last) const {
      if (rrna_within(contig, read.position, last) == 0) return false;
      bool touches = false;
      for_each_match(read, [&](int64_t from, int64_t to) {
        touches = touches || rrna_within(contig, from, to) > 0;
      });
      return touches;
    }

    // Four fifths of the fragment must lie in rRNA, so a pair with one end elsewhere is not
    // ribosomal.
    [[nodiscard]] bool is_mostly_rrna(const Alignment& read, int32_t contig, int64_t last) const {
      int64_t first = read.position;
      if (read.has(BAM_FPAIRED)) {
        if (read.has(BAM_FMUNMAP) || read.mate_contig != read.contig) return false;
        first = std::min(first, read.mate_position);
        last = first + std::abs(read.template_length) - 1;
      }
      return last >= first && 5 * rrna_within(contig, first, last) >= 4 * (last - first + 1);
    }

    // Returns the territory of an exon that the read overlaps, or -1.
    int32_t add_blocks(const Alignment& read, int32_t contig) {
      const size_t last_segment = map_.contig_bounds.data[contig + 1] - size_t{1};
      int32_t territory = -1;
      size_t segment = recent_ = map_.find(contig, read.position, recent_);
      for_each_match(read, [&](int64_t first, int64_t last) {
        while (segment < last_segment && map_.end_of(segment) <= first) ++segment;
        const size_t first_segment = segment;
        for (int64_t from = first;; from = map_.start_of(++segment)) {
          const int64_t end =
              segment < last_segment ? std::min(map_.end_of(segment), last + 1) : last + 1;
          const Region region = map_.region_of(segment);
          figures_[static_cast<size_t>(region)] += end - from;
          if (region >= Region::Utr) territory = map_.territory_of.data[segment];
          if (end > last) break;
        }
        // As observed in Picard, a block's last base adds nothing to the depth.
        regions_.depths_.add(first_segment, first, segment, last);
      });
      return territory;
    }

    // Only a read that overlaps one gene tells of the strand. Its pair must also lie within that
    // gene.
    void add_strand(const Alignment& read, GeneMap::Territory territory, int64_t last,
                    int64_t length) {
      const auto spans = [](double from, double to, int64_t first, int64_t end) {
        return from <= static_cast<double>(first) && static_cast<double>(end) <= to;
      };
      if (!spans(territory.first, territory.last, read.position, last)) return;
      const bool is_first = !read.has(BAM_FPAIRED) || read.has(BAM_FREAD1);
      const bool is_sense = (read.has(BAM_FREVERSE) == (territory.is_reverse != 0)) == is_first;
      ++figures_[is_sense ? kSenseReads : kAntisenseReads];
      if (!is_first) return;
      int64_t first = read.position;
      bool is_proper = true;
      if (read.has(BAM_FPAIRED)) {
        const Bytes mate_cigar = text_tag(read, regions_.header_.encoding, "MC");
        const int64_t mate_length = mate_cigar.empty() ? length : reference_length_of(mate_cigar);
        first = std::min(first, read.mate_position);
        last = std::max(last, read.mate_position + mate_length - 1);
        is_proper = read.has_mapped_mate() && orientation_of(read) == PairOrientation::Inward;
      }
      if (is_proper && spans(territory.gene_first, territory.gene_last, first, last)) {
        ++figures_[is_sense ? kSenseTemplates : kAntisenseTemplates];
      } else {
        ++figures_[kUnexplainedTemplates];
      }
    }

    Regions& regions_;
    const GeneMap& map_;
    Figures figures_{};
    size_t recent_ = 0;
  };

  const Header& header_;
  AssignmentContext context_;
  GeneMap map_;
  ExonDepths depths_;
  Figures figures_{};
};

const bool kRegistered = register_consumer<Regions>("regions");

}  // namespace
}  // namespace tallyseq
