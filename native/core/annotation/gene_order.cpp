#include "core/annotation/gene_order.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <utility>

namespace tallyseq {
namespace {

// Deals features out to their genes, such that of two equal starts the winner comes first.
class TieBreaker {
 public:
  TieBreaker(const Annotation& annotation, Groups& genes)
      : annotation_(annotation), items_(genes.items), next_(genes.bounds) {}

  // NOLINTNEXTLINE(misc-no-recursion): each level halves the features
  void deal(uint32_t* features, size_t count) {
    if (count > kLongestRun) {
      deal(features + count / 2, count - count / 2);
      deal(features, count / 2);
      return;
    }
    // Each start carries its place in the run, so the least is found without a branch.
    std::array<uint64_t, kLongestRun> starts{};
    for (size_t at = 0; at < count; ++at) {
      starts[at] = static_cast<uint64_t>(static_cast<int64_t>(annotation_.start[features[at]]))
                   << 4U;
    }
    for (size_t at = 0; at < count; ++at) {
      uint64_t least = UINT64_MAX;
      for (size_t other = at; other < count; ++other)
        least = std::min(least, starts[other] | other);
      const uint32_t feature = std::exchange(features[least % 16], features[at]);
      starts[least % 16] = starts[at];
      items_[next_[annotation_.gene[feature]]++] = feature;
    }
  }

 private:
  static constexpr size_t kLongestRun = 11;

  const Annotation& annotation_;
  std::vector<uint32_t>& items_;
  std::vector<uint32_t> next_;
};

// Sorts a gene's features on one contig, and keeps the order of ties.
void sort_on_contig(const Annotation& annotation, uint32_t* first, uint32_t* end) {
  constexpr ptrdiff_t kFew = 128;
  const double* start = annotation.start;
  if (end - first > kFew) {
    std::stable_sort(first, end, [&](uint32_t a, uint32_t b) { return start[a] < start[b]; });
  } else {
    // std::stable_sort would allocate memory for every gene.
    for (uint32_t* next = first + 1; next < end; ++next) {
      const uint32_t feature = *next;
      uint32_t* at = next;
      for (; at > first && start[at[-1]] > start[feature]; --at) *at = at[-1];
      *at = feature;
    }
  }
  while (first != end) {
    const auto leads = [&, strand = annotation.strand[*first]](uint32_t feature) {
      return annotation.strand[feature] == strand;
    };
    first = std::stable_partition(std::find_if_not(first, end, leads), end, leads);
  }
}

}  // namespace

Groups features_by_gene(const Annotation& annotation) {
  Groups contigs = features_by_contig(annotation);
  Groups genes{std::vector<uint32_t>(annotation.gene_count + 1),
               std::vector<uint32_t>(annotation.feature_count)};
  for (size_t feature = 0; feature < annotation.feature_count; ++feature) {
    ++genes.bounds[annotation.gene[feature] + size_t{1}];
  }
  std::partial_sum(genes.bounds.begin(), genes.bounds.end(), genes.bounds.begin());

  TieBreaker tie_breaker(annotation, genes);
  for (size_t contig = 0; contig + 1 < contigs.bounds.size(); ++contig) {
    const uint32_t first = contigs.bounds[contig];
    tie_breaker.deal(contigs.items.data() + first, contigs.bounds[contig + 1] - first);
  }
  for (size_t gene = 0; gene < annotation.gene_count; ++gene) {
    uint32_t* const end = genes.items.data() + genes.bounds[gene + 1];
    for (uint32_t* first = genes.items.data() + genes.bounds[gene]; first != end;) {
      uint32_t* const next = std::find_if(first, end, [&](uint32_t feature) {
        return annotation.contig[feature] != annotation.contig[*first];
      });
      sort_on_contig(annotation, std::exchange(first, next), next);
    }
  }
  return genes;
}

}  // namespace tallyseq
