#include "core/pairing/pairer.hpp"

#include <map>
#include <random>
#include <set>
#include <thread>

#include "fixtures.hpp"
#include "harness.hpp"

namespace tallyseq::test {
namespace {

// The ordinals of a fragment's records; -1 for a missing one.
using Pairs = std::multiset<std::pair<int64_t, int64_t>>;

// Few keys, so that most have rivals and the outcome depends on keeping the file's order.
class Records {
 public:
  Records(unsigned count, unsigned keys) {
    std::mt19937 random(count);
    for (unsigned ordinal = 0; ordinal < count; ++ordinal) {
      keys_.push_back(static_cast<unsigned>(random() % keys));
      names_.append("read" + std::to_string(1'000'000 + keys_.back()) +
                    (ordinal % 2 == 0 ? "/1" : "/2"));
    }
  }

  [[nodiscard]] Batch batch(uint64_t index, size_t size) const {
    constexpr uint8_t kNameSize = 13;
    Batch batch{index, index * size, {}};
    for (size_t ordinal = index * size; ordinal < std::min(keys_.size(), (index + 1) * size);
         ++ordinal) {
      Alignment record{};
      record.name_data = record.cigar_data = record.stored_data =
          names_.data() + ordinal * kNameSize;
      record.name_size = kNameSize;
      record.flags = BAM_FPAIRED;
      record.template_length = static_cast<int64_t>(ordinal);
      batch.records.push_back(record);
    }
    return batch;
  }

  [[nodiscard]] Pairs paired_in_sequence() const {
    Pairs pairs;
    std::map<unsigned, int64_t> waiting;
    for (size_t ordinal = 0; ordinal < keys_.size(); ++ordinal) {
      const auto [entry, is_new] = waiting.emplace(keys_[ordinal], ordinal);
      if (is_new) continue;
      pairs.emplace(ordinal, entry->second);
      waiting.erase(entry);
    }
    for (const auto& entry : waiting) pairs.emplace(entry.second, -1);
    return pairs;
  }

  [[nodiscard]] size_t size() const { return keys_.size(); }

 private:
  std::vector<unsigned> keys_;
  Buffer names_;
};

Pairs pair_up(const Records& records, size_t batch_size, unsigned threads, size_t memory,
              const std::string& directory = temporary_directory()) {
  RunState state;
  MemoryBudget budget(memory);
  SharedParts shared;
  const auto pairer =
      Pairer::create(PairingRule::FeatureCounts, {{state, budget, shared, directory}, false});
  Pairs pairs;
  std::mutex mutex;
  const auto collect = [&](const std::vector<Fragment>& fragments) {
    const std::lock_guard lock(mutex);
    for (const auto [lead, mate] : fragments) {
      pairs.emplace(lead->template_length, mate != nullptr ? mate->template_length : -1);
    }
  };
  std::atomic<uint64_t> next{0};
  const auto work = [&] {
    Pairer::Scratch scratch;
    for (uint64_t index = 0; (index = next++) * batch_size < records.size();) {
      const Batch batch = records.batch(index, batch_size);
      collect(pairer->pair(batch, scratch));
    }
  };
  std::vector<std::thread> helpers;
  while (helpers.size() + 1 < threads) helpers.emplace_back(work);
  work();
  for (std::thread& helper : helpers) helper.join();
  Pairer::Scratch scratch;
  pairer->finish(scratch, collect);
  return pairs;
}

TEST(pairs_are_those_of_a_sequential_reading) {
  for (const unsigned keys : {1, 7, 300, 5000}) {
    const Records records(4001, keys);
    const Pairs expected = records.paired_in_sequence();
    for (const size_t batch_size : {3, 64, 5000}) {
      CHECK(pair_up(records, batch_size, 1, SIZE_MAX) == expected);
      CHECK(pair_up(records, batch_size, 4, SIZE_MAX) == expected);
    }
  }
}

TEST(spilling_to_disk_changes_no_pair) {
  const Records records(120'000, 60'000);
  CHECK(says(error_of([&] { pair_up(records, 500, 1, 0, "/nonexistent"); }),
             ErrorCode::OutputFailed, "--tmpDir"));
  const Pairs expected = records.paired_in_sequence();
  CHECK(pair_up(records, 500, 3, 0) == expected);
  CHECK(pair_up(records, 500, 3, 2'000'000) == expected);
  CHECK(pair_up(records, 500, 1, SIZE_MAX, "/nonexistent") == expected);
}

}  // namespace
}  // namespace tallyseq::test
