#include <random>
#include <set>

#include "core/annotation/overlap_finder.hpp"
#include "core/assign/coverage.hpp"
#include "fixtures.hpp"
#include "harness.hpp"

namespace tallyseq::test {
namespace {

int64_t below(std::mt19937_64& random, int64_t bound) {
  return static_cast<int64_t>(random() % static_cast<uint64_t>(bound));
}

Features random_features(std::mt19937_64& random, int64_t extent, int64_t longest) {
  Features features;
  for (uint32_t feature = 0; feature < 400; ++feature) {
    const int64_t start = 1 + below(random, extent);
    const int64_t length = below(random, feature % 50 == 0 ? longest : 200);
    features.add(feature / 4, 0, start, start + length, Strand::Forward);
  }
  return features;
}

void check_index(unsigned seed, int64_t extent, int64_t longest) {
  std::mt19937_64 random(seed);
  const Features features = random_features(random, extent, longest);
  const Annotation annotation = features.annotation();
  const OverlapIndex plain(annotation, IndexDetail::Features);
  const OverlapIndex merged(annotation, IndexDetail::MergedPerGene);
  size_t hits = 0;
  for (int query = 0; query < 2000; ++query) {
    const int64_t first =
        static_cast<int64_t>(annotation.start[random() % 400]) + below(random, 600) - 300;
    const int64_t last = first - 1 + below(random, query % 10 == 0 ? longest : 100);
    std::multiset<uint32_t> expected;
    std::set<uint32_t> expected_genes;
    for (uint32_t feature = 0; feature < annotation.feature_count; ++feature) {
      if (annotation.start[feature] > static_cast<double>(last) ||
          annotation.end[feature] < static_cast<double>(first)) {
        continue;
      }
      expected.insert(feature);
      expected_genes.insert(annotation.gene[feature]);
    }
    std::multiset<uint32_t> found;
    std::set<uint32_t> found_genes;
    plain.for_each_overlap(0, first, last,
                           [&](const Interval& hit) { found.insert(uint32_t{hit.feature}); });
    merged.for_each_overlap(0, first, last,
                            [&](const Interval& hit) { found_genes.insert(hit.gene); });
    plain.for_each_overlap(1, first, last, [](const Interval& /*hit*/) { CHECK(false); });
    CHECK(found == expected);
    CHECK(found_genes == expected_genes);
    hits += found.size();
  }
  CHECK(hits > 500);
}

TEST(the_index_finds_what_a_full_search_finds) {
  check_index(1, 2000, 300);
  check_index(2, 1'000'000, 2000);
  check_index(3, 1'000'000, 900'000);
  check_index(4, int64_t{1} << 40U, int64_t{1} << 39U);
}

TEST(kept_answers_are_those_of_the_index) {
  std::mt19937_64 random(6);  // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
  const Features features = random_features(random, 60'000, 3000);
  for (const IndexDetail detail : {IndexDetail::Features, IndexDetail::MergedPerGene}) {
    const OverlapIndex index(features.annotation(), detail);
    OverlapFinder finder(index);
    size_t hits = 0;
    for (int64_t place = -50; place < 66'000; ++place) {
      const auto contig = static_cast<int32_t>(below(random, 50) == 0);
      const int64_t first = place + (place % 3 == 0 ? below(random, 20'000) : 0);
      const int64_t last = first - 1 + below(random, 40);
      std::vector<const Interval*> expected;
      std::vector<const Interval*> found;
      index.for_each_overlap(contig, first, last,
                             [&](const Interval& hit) { expected.push_back(&hit); });
      finder.for_each_overlap(contig, first, last,
                              [&](const Interval& hit) { found.push_back(&hit); });
      CHECK(found == expected);
      hits += found.size();
    }
    CHECK(hits > 10'000);
  }
}

TEST(a_feature_out_of_range_is_refused) {
  Features features;
  features.add(0, 2, 1, 10, Strand::Forward);
  CHECK(says(
      error_of([&] { const OverlapIndex index(features.annotation(), IndexDetail::Features); }),
      ErrorCode::InvalidOption, "Feature 1"));
}

TEST(coverage_counts_each_base_once) {
  std::mt19937_64 random(5);  // NOLINT(cert-msc32-c,cert-msc51-cpp): repeatable on purpose
  for (int round = 0; round < 500; ++round) {
    Coverage coverage;
    std::set<std::pair<int32_t, int64_t>> bases;
    for (int spans = 0; spans < 8; ++spans) {
      const auto contig = static_cast<int32_t>(below(random, 2));
      const int64_t first = below(random, 60);
      const Span span{first, first - 1 + below(random, 20)};
      coverage.add(contig, span);
      for (int64_t base = span.first; base <= span.last; ++base) bases.emplace(contig, base);
      CHECK(coverage.bases() == static_cast<int64_t>(bases.size()));
      CHECK(coverage.contains(0, 30) == (bases.count({0, 30}) == 1));
    }
  }
}

}  // namespace
}  // namespace tallyseq::test
