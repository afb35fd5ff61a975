#include <map>
#include <random>
#include <thread>

#include "core/consumers/molecules/directional.hpp"
#include "core/consumers/molecules/read_store.hpp"
#include "fixtures.hpp"
#include "harness.hpp"

namespace tallyseq::test {
namespace {

using Totals = std::map<std::array<uint64_t, 6>, uint64_t>;

void add_to(Totals& totals, const AlikeReads& reads) {
  totals[{reads.place, reads.umi.low, reads.umi.high, reads.umi.not_base, reads.name_hash,
          reads.share}] += reads.count;
}

// Each field is often like that of other reads, and sometimes as large as it can be.
std::vector<AlikeReads> random_run(std::mt19937& random) {
  const auto draw = [&] {
    return static_cast<uint32_t>(random() % 8 == 0 ? random() : random() % 2);
  };
  std::vector<AlikeReads> reads(1 + random() % 60);
  for (AlikeReads& each : reads) {
    each = {uint64_t{draw()} << 32U | draw(), {draw(), draw(), draw()}, draw(), draw(), 1};
  }
  return reads;
}

TEST(a_store_gives_back_all_its_reads_in_order_whatever_the_budget) {
  // More runs than are merged at once.
  constexpr size_t kThreads = 3;
  constexpr size_t kRunsEach = 800;
  for (const size_t memory : {size_t{0}, size_t{100'000}, SIZE_MAX}) {
    RunState state;
    MemoryBudget budget(memory);
    SharedParts shared;
    ReadStore store({state, budget, shared, temporary_directory()});
    Totals expected;
    std::mutex mutex;
    std::vector<std::thread> threads;
    for (size_t seed = 0; seed < kThreads; ++seed) {
      threads.emplace_back([&, seed] {
        std::mt19937 random(seed);
        std::vector<AlikeReads> spare;
        for (size_t run = 0; run < kRunsEach; ++run) {
          std::vector<AlikeReads> reads = random_run(random);
          {
            const std::lock_guard lock(mutex);
            for (const AlikeReads& each : reads) add_to(expected, each);
          }
          sort_and_join(reads, spare);
          store.add(reads);
        }
      });
    }
    for (std::thread& thread : threads) thread.join();
    Totals found;
    AlikeReads latest{};
    store.drain([&](const AlikeReads& reads) {
      CHECK(latest.key() <= reads.key());
      add_to(found, latest = reads);
    });
    CHECK(found.size() > kRunsEach && found == expected);
    CHECK(MemoryBudget::Share(budget).try_grow_to(memory));
  }
}

// Comparing each with each would take minutes.
TEST(all_umis_of_a_length_are_one_network) {
  constexpr unsigned kBases = 9;
  std::vector<UmiTally> tallies;
  for (uint32_t bits = 0; bits < 1U << (2 * kBases); ++bits) {
    tallies.push_back({{bits >> kBases, bits % (1U << kBases), 1U << kBases}, 1, 1});
  }
  DirectionalRule rule;
  CHECK(rule.count(tallies) == 1);
  for (UmiTally& tally : tallies) tally.reads = 2;
  CHECK(rule.count(tallies) == tallies.size());
  tallies[7].reads = 3;
  CHECK(rule.count(tallies) == tallies.size() - 3 * kBases);
}

// Two lanes of one library, and a library of its own, on threads that share the table of barcodes.
TEST(molecules_do_not_depend_on_threads) {
  std::string sam = "@SQ\tSN:chr1\tLN:100000\n";
  for (unsigned read = 0; read < 20'000; ++read) {
    sam += "r\t0\tchr1\t" + std::to_string(1 + read % 1000) + "\t30\t50M\t*\t0\t0\t*\t*\tCB:Z:c" +
           std::to_string(read % 997) + "\tUB:Z:u" + std::to_string(read % 3) + "\n";
  }
  const ScratchFile file(sam);
  const auto counts_of = [&](unsigned threads, const Members& cell, size_t lanes) {
    RouteRequest route;
    route.annotation = 0;
    route.options.allow_multi_overlap = true;
    route.consumers.emplace_back(Member{"molecules", Members{{"umi", Members{{"tag", "UB"}}},
                                                             {"cell", cell},
                                                             {"method", "exact"},
                                                             {"byReadGroup", false},
                                                             {"library", "one"},
                                                             {"lanes", lanes}}});
    JobRequest request = request_for(std::vector(lanes, file.path()), {route});
    request.threads = threads;
    request.reading.chunk_size = 5000;
    std::vector<double> counts;
    for (const Value& result : run(request)) {
      const Value& matrix =
          *result.get<Array<Value>>("routes").begin()->find("molecules")->find("matrix");
      if (!std::holds_alternative<Array<Member>>(matrix.content)) continue;
      for (const char* name : {"columnStarts", "rows"}) {
        for (const uint32_t index : matrix.get<Array<uint32_t>>(name)) counts.push_back(index);
      }
      for (const double count : matrix.get<Array<double>>("counts")) counts.push_back(count);
    }
    return counts;
  };
  const Members by_cell{{"tag", "CB"}};
  CHECK(counts_of(1, by_cell, 1).size() > 3000 &&
        counts_of(1, by_cell, 1) == counts_of(4, by_cell, 1));
  CHECK(counts_of(1, {}, 1).size() > 10 && counts_of(1, {}, 1) == counts_of(4, {}, 3));
}

}  // namespace
}  // namespace tallyseq::test
