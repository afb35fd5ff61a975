#include "core/consumers/molecules/molecule_matrix.hpp"

#include <numeric>

#include "core/consumers/counts/count_table.hpp"
#include "core/consumers/molecules/directional.hpp"

namespace tallyseq {
namespace {

class MatrixBuilder {
 public:
  MatrixBuilder(size_t rows, size_t most_entries, const std::vector<int32_t>& cells,
                UmiMethod method)
      : cells_(cells), method_(method), row_starts_(rows + 1), most_umis_(rows) {
    // Pages that are never written cost nothing, whereas growing would copy.
    columns_.reserve(most_entries);
    counts_.reserve(most_entries);
  }

  // In the order of their keys.
  void add(const AlikeReads& reads) {
    if (reads.place != place_) end_entry();
    place_ = reads.place;
    const bool is_new_umi = umis_.empty() || umis_.back().umi.differences(reads.umi) != 0;
    if (is_new_umi) umis_.push_back({reads.umi, 0, 0});
    const uint64_t shares = uint64_t{reads.share} * reads.count;
    shares_of_reads_ += shares;
    // The alignments of one read add up. The copies of a molecule do not.
    if (is_new_umi || reads.name_hash != name_hash_) share_of_read_ = 0;
    name_hash_ = reads.name_hash;
    share_of_read_ =
        name_hash_ == 0 ? reads.share : std::min(share_of_read_ + shares, CountTable::kOne);
    UmiTally& tally = umis_.back();
    tally.reads += reads.count;
    tally.share = std::max(tally.share, static_cast<uint32_t>(share_of_read_));
  }

  Members finish() {
    end_entry();
    std::partial_sum(row_starts_.begin(), row_starts_.end(), row_starts_.begin());
    return {{"rowStarts", std::move(row_starts_)},
            {"columns", std::move(columns_)},
            {"counts", std::move(counts_)},
            {"mostUmis", std::move(most_umis_)},
            {"umiBases", umi_bases_}};
  }

 private:
  void end_entry() {
    if (umis_.empty()) return;
    const size_t row = place_ >> 32U;
    const auto stored = static_cast<uint32_t>(place_);
    const uint32_t column = cells_.empty() ? stored : cells_[stored];
    const double count = static_cast<double>(shares_of_entry()) / CountTable::kOne;
    if (row_starts_[row + 1] > 0 && columns_.back() == column) {
      counts_.back() += count;
    } else {
      ++row_starts_[row + 1];
      columns_.push_back(column);
      counts_.push_back(count);
    }
    most_umis_[row] = std::max(most_umis_[row], static_cast<uint32_t>(umis_.size()));
    if (method_ != UmiMethod::None) umi_bases_ = std::max(umi_bases_, umis_[0].umi.bases());
    umis_.clear();
    shares_of_reads_ = 0;
  }

  uint64_t shares_of_entry() {
    if (method_ == UmiMethod::None) return shares_of_reads_;
    if (method_ == UmiMethod::Directional && umis_.size() > 1) return directional_.count(umis_);
    return std::accumulate(umis_.begin(), umis_.end(), uint64_t{0},
                           [](uint64_t sum, const UmiTally& each) { return sum + each.share; });
  }

  const std::vector<int32_t>& cells_;
  UmiMethod method_;
  DirectionalRule directional_;
  std::vector<double> row_starts_;
  std::vector<uint32_t> columns_;
  std::vector<double> counts_;
  std::vector<uint32_t> most_umis_;
  unsigned umi_bases_ = 0;

  // The entry that is being gathered.
  uint64_t place_ = 0;
  std::vector<UmiTally> umis_;
  uint64_t shares_of_reads_ = 0;
  uint32_t name_hash_ = 0;
  uint64_t share_of_read_ = 0;
};

}  // namespace

Value count_molecules(ReadStore& store, size_t rows, const std::vector<int32_t>& cells,
                      UmiMethod method) {
  MatrixBuilder builder(rows, store.entries(), cells, method);
  store.drain([&](const AlikeReads& reads) { builder.add(reads); });
  return builder.finish();
}

}  // namespace tallyseq
