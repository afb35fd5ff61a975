#include <tuple>
#include <unordered_map>

#include "core/consumers/depth_step.hpp"
#include "core/consumers/tallying.hpp"

namespace tallyseq {
namespace {

// The introns of uniquely mapped reads: how many reads show each, and at what depth the first does.
class SpliceTally {
 public:
  explicit SpliceTally(const Setup& setup) : contigs_(setup.context().contigs) {}

  void add(const Alignment& read) {
    if (read.cigar_size < 3 || read.hit_count > 1 || !read.is_primary_mapped()) return;
    read.for_each_stretch(1U << BAM_CREF_SKIP, [&](int64_t first, int64_t last) {
      introns_[{read.contig, first, static_cast<uint32_t>(last - first + 1)}].add(
          {1, depth_step_of(read)});
    });
  }

  void merge(const SpliceTally& other) {
    for (const auto& [intron, support] : other.introns_) introns_[intron].add(support);
  }

  // Five numbers for each intron, in no order. Its contig is the annotation's, or -1.
  [[nodiscard]] Members results() const {
    std::vector<double> numbers;
    for (const auto& [intron, support] : introns_) {
      const auto [contig, first, length] = intron;
      for (const int64_t number : {int64_t{contigs_[contig]}, first, first + length - 1,
                                   support.reads, static_cast<int64_t>(support.first_step)}) {
        numbers.push_back(static_cast<double>(number));
      }
    }
    return {{"introns", std::move(numbers)}};
  }

 private:
  // A contig, a first base and a length.
  using Intron = std::tuple<int32_t, int64_t, uint32_t>;

  struct IntronHash {
    size_t operator()(const Intron& intron) const noexcept {
      const auto [contig, first, length] = intron;
      return mix(mix(contig, uint64_t{length} << 32U), first);
    }
  };

  struct Support {
    int64_t reads = 0;
    size_t first_step = kDepthSteps;

    void add(Support more) {
      reads += more.reads;
      first_step = std::min(first_step, more.first_step);
    }
  };

  const ContigMap& contigs_;
  std::unordered_map<Intron, Support, IntronHash> introns_;
};

const bool kRegistered = register_consumer<Tallying<SpliceTally>>("splices");

}  // namespace
}  // namespace tallyseq
