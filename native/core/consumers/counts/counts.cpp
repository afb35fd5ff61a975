#include <map>
#include <mutex>

#include "core/consumers/counts/read_share.hpp"
#include "core/consumers/read_group_columns.hpp"

namespace tallyseq {
namespace {

using ReadsByContig = std::map<int32_t, uint64_t>;

// Mates may be named differently, or misstate each other's place, but not both.
bool is_false_pair(Fragment pair) {
  return pair.mate != nullptr && !mate_key::same_name(*pair.lead, *pair.mate) &&
         !mate_key::agree_on_places(*pair.lead, *pair.mate);
}

// One file's counts and summary, and what TypeScript turns into warnings about them.
class Counts final : public Consumer {
 public:
  static Needs needs(const Value& options) {
    return ReadGroupColumns::needs(options, Stage::Assignments);
  }

  explicit Counts(const Setup& setup)
      : context_(setup.context()),
        columns_(setup),
        rows_(context_.rows()),
        table_(stride() * columns_.size()) {}

  std::unique_ptr<Worker> make_worker() override { return std::make_unique<Counter>(*this); }

  Members finish() override {
    std::vector<int32_t> unknown_contigs;
    std::vector<double> reads_on_them;
    for (const auto [contig, reads] : reads_on_unknown_) {
      unknown_contigs.push_back(contig);
      reads_on_them.push_back(static_cast<double>(reads));
    }
    return {{"counts", slice(0, rows_)},
            {"summary", slice(rows_, kStatusNames.size())},
            {"contigTargets", context_.contigs.targets()},
            {"unknownContigs", std::move(unknown_contigs)},
            {"readsOnUnknownContigs", std::move(reads_on_them)},
            {"orphans", orphans_},
            {"secondOrphans", second_orphans_},
            {"falsePairs", false_pairs_.load()}};
  }

 private:
  class Counter final : public Worker {
   public:
    explicit Counter(Counts& counts) : counts_(counts), adder_(counts.table_) {}
    void take(const Input& input) override {
      counts_.count(input, adder_, reads_on_unknown_);
      counts_.observe(input);
    }
    void deliver() override {
      adder_.flush();
      const std::lock_guard lock(counts_.mutex_);
      for (const auto [contig, reads] : reads_on_unknown_)
        counts_.reads_on_unknown_[contig] += reads;
      reads_on_unknown_.clear();
    }

   private:
    ReadsByContig reads_on_unknown_;
    Counts& counts_;
    CountTable::Adder adder_;
  };

  void count(const Input& input, CountTable::Adder& adder, ReadsByContig& on_unknown) const {
    const Target* target = input.assignments.targets.data();
    const Assignment* outcome = input.assignments.outcomes.data();
    for (const Fragment fragment : input.fragments) {
      const auto [status, target_count] = *outcome++;
      const size_t column = columns_.of(fragment) * stride();
      adder.add(column + rows_ + static_cast<size_t>(status), CountTable::kOne);
      if (status == Status::NoFeatures && is_unknown(fragment.lead->contig)) {
        ++on_unknown[fragment.lead->contig];
      }
      if (target_count == 0) continue;
      const uint64_t share = share_of(fragment, target_count, context_.options);
      for (const Target* end = target + target_count; target != end; ++target) {
        adder.add(column + target->row, share);
      }
    }
  }

  [[nodiscard]] bool is_unknown(int32_t contig) const {
    return context_.contigs[contig] == ContigMap::kUnknown && contig >= 0;
  }

  void observe(const Input& input) {
    if (context_.options.pairing == PairingRule::Neighbours) {
      false_pairs_ += std::count_if(input.fragments.begin(), input.fragments.end(), is_false_pair);
    }
    if (!input.is_remainder) return;
    for (const auto [lead, mate] : input.fragments) {
      if (mate != nullptr || lead->has(BAM_FMUNMAP | BAM_FSUPPLEMENTARY)) continue;
      ++orphans_;
      if (lead->has(BAM_FREAD2)) ++second_orphans_;
    }
  }

  // The table holds, for each column, its rows and then its statuses.
  [[nodiscard]] size_t stride() const { return rows_ + kStatusNames.size(); }

  // Column after column.
  [[nodiscard]] std::vector<double> slice(size_t first, size_t count) const {
    std::vector<double> values(count * columns_.size());
    for (size_t column = 0; column < columns_.size(); ++column) {
      for (size_t row = 0; row < count; ++row) {
        values[column * count + row] = table_[column * stride() + first + row];
      }
    }
    return values;
  }

  AssignmentContext context_;
  ReadGroupColumns columns_;
  size_t rows_;
  CountTable table_;
  std::mutex mutex_;
  // By the file's contig, for those that the annotation lacks.
  ReadsByContig reads_on_unknown_;
  // Records that --donotsort joined although they are not mates.
  std::atomic<uint64_t> false_pairs_{0};
  // Paired reads that were counted alone, because their mate is not in the file.
  uint64_t orphans_ = 0;
  // The second reads among them.
  uint64_t second_orphans_ = 0;
};

const bool kRegistered = register_consumer<Counts>("counts");

}  // namespace
}  // namespace tallyseq
