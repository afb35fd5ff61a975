#include "core/consumers/molecules/molecule_matrix.hpp"

#include <numeric>

#include "core/consumers/molecules/directional.hpp"
#include "core/consumers/molecules/sparse_matrix.hpp"

namespace tallyseq {
namespace {

class MatrixBuilder {
 public:
  MatrixBuilder(size_t rows, const Array<int32_t>& columns, UmiMethod method)
      : columns_(columns),
        method_(method),
        matrix_(rows,
                columns.size == 0 ? 0 : *std::max_element(columns.begin(), columns.end()) + 1),
        most_umis_(rows) {}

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
    Members results = matrix_.finish();
    results.insert(results.end(), {{"mostUmis", std::move(most_umis_)}, {"umiBases", umi_bases_}});
    return results;
  }

 private:
  void end_entry() {
    if (umis_.empty()) return;
    const auto row = static_cast<uint32_t>(place_ >> 32U);
    matrix_.add(row, columns_.data[place_ & UINT32_MAX], shares_of_entry());
    most_umis_[row] = std::max(most_umis_[row], static_cast<uint32_t>(umis_.size()));
    // One from the middle of the fullest entry is unlikely to be of an odd length.
    if (method_ != UmiMethod::None && umis_.size() > most_umis_of_all_) {
      most_umis_of_all_ = umis_.size();
      umi_bases_ = umis_[umis_.size() / 2].umi.bases();
    }
    umis_.clear();
    shares_of_reads_ = 0;
  }

  uint64_t shares_of_entry() {
    if (method_ == UmiMethod::None) return shares_of_reads_;
    if (method_ == UmiMethod::Directional && umis_.size() > 1) return directional_.count(umis_);
    return std::accumulate(umis_.begin(), umis_.end(), uint64_t{0},
                           [](uint64_t sum, const UmiTally& each) { return sum + each.share; });
  }

  const Array<int32_t>& columns_;
  UmiMethod method_;
  DirectionalRule directional_;
  SparseMatrix matrix_;
  std::vector<uint32_t> most_umis_;
  size_t most_umis_of_all_ = 0;
  unsigned umi_bases_ = 0;

  // The entry that is being gathered.
  uint64_t place_ = 0;
  std::vector<UmiTally> umis_;
  uint64_t shares_of_reads_ = 0;
  uint32_t name_hash_ = 0;
  uint64_t share_of_read_ = 0;
};

}  // namespace

Value count_molecules(ReadStore& store, size_t rows, const Array<int32_t>& columns,
                      UmiMethod method) {
  MatrixBuilder builder(rows, columns, method);
  store.drain([&](const AlikeReads& reads) { builder.add(reads); });
  return builder.finish();
}

}  // namespace tallyseq
