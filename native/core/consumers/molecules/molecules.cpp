#include <numeric>

#include "core/consumers/counts/read_share.hpp"
#include "core/consumers/molecules/barcode_table.hpp"
#include "core/consumers/molecules/label_survey.hpp"
#include "core/consumers/molecules/molecule_matrix.hpp"
#include "core/consumers/read_group_columns.hpp"
#include "core/consumers/tallying.hpp"

namespace tallyseq {
namespace {

// The reads of one library. Its lanes fill it together, since a molecule is sequenced in each.
struct Library {
  Library(const Workspace& workspace, size_t lanes) : store(workspace), unfinished_lanes(lanes) {}

  ReadStore store;
  std::atomic<size_t> unfinished_lanes;
};

// Counts assigned reads by their cell barcodes, their UMIs, or both. Files that have the same
// option `library` are its `lanes`, and the last of them to finish gives the matrix.
class Molecules final : public Consumer {
 public:
  static Needs needs(const Value& options) {
    Needs needs = ReadGroupColumns::needs(options, Stage::Assignments);
    needs.whole_records = needs.whole_records || LabelReader::reads_tags(options);
    return needs;
  }

  explicit Molecules(const Setup& setup)
      : context_(setup.context()),
        labels_(setup.options, setup.header.encoding),
        read_groups_(setup),
        barcodes_(setup),
        empty_survey_(labels_, setup.header.encoding),
        survey_(empty_survey_),
        tallies_(read_groups_.size() * kTallies) {
    setup.options.read("method", method_, {"none", "exact", "directional"});
    const auto lanes = static_cast<size_t>(setup.options.get<double>("lanes"));
    library_ = setup.workspace.shared.hold<Library>(setup.options.get<std::string>("library"),
                                                    lanes, setup.workspace, lanes);
  }

  std::unique_ptr<Worker> make_worker() override { return std::make_unique<Labeller>(*this); }

  Members finish() override {
    std::string cells;
    std::vector<int32_t> groups(read_groups_.size());
    std::iota(groups.begin(), groups.end(), 0);
    const auto columns =
        labels_.wants_barcode() ? barcodes_.columns(cells) : Array<int32_t>::owning(groups);
    const bool is_last = --library_->unfinished_lanes == 0;
    Value matrix =
        is_last ? count_molecules(library_->store, context_.rows(), columns, method_) : Value();
    return {{"matrix", std::move(matrix)},
            {"cells", std::move(cells)},
            {"tallies", as_numbers(tallies_)},
            {"unlistedBarcode", unlisted_barcode_},
            {"survey", survey_.results()}};
  }

 private:
  // For each read group. The first three count fragments, and the last adds up their shares.
  enum Tally : uint8_t { kNoBarcode, kNoUmi, kUnlistedBarcode, kShares, kTallies };

  class Labeller final : public Worker {
   public:
    explicit Labeller(Molecules& whole)
        : whole_(whole), survey_(whole.empty_survey_), tallies_(whole.tallies_.size()) {}

    void take(const Input& input) override {
      survey_.add(input.batch);
      find_labels(input);
      if (whole_.labels_.wants_barcode()) whole_.barcodes_.find(barcodes_, numbers_);
      for (size_t at = 0; at < assigned_.size(); ++at) add(at);
      if (reads_.size() >= ReadStore::kRunLength) store_run();
    }

    void deliver() override {
      store_run();
      whole_.survey_.merge(survey_);
      add_each(whole_.tallies_, tallies_);
      whole_.unlisted_barcode_ = std::max(whole_.unlisted_barcode_, unlisted_barcode_);
    }

   private:
    struct Assigned {
      Fragment fragment;
      Bytes umi;
      const Target* targets;
      uint32_t target_count;
    };

    void store_run() {
      sort_and_join(reads_, spare_);
      whole_.library_->store.add(reads_);
      reads_.clear();
    }

    void tally(Fragment fragment, Tally which, uint64_t amount = 1) {
      tallies_[whole_.read_groups_.of(fragment) * kTallies + which] += amount;
    }

    void find_labels(const Input& input) {
      assigned_.clear();
      barcodes_.clear();
      const Target* next = input.assignments.targets.data();
      const Assignment* outcome = input.assignments.outcomes.data();
      for (const Fragment fragment : input.fragments) {
        const uint32_t target_count = outcome++->target_count;
        if (target_count == 0) continue;
        const Target* targets = std::exchange(next, next + target_count);
        const auto [barcode, umi] = whole_.labels_.of(fragment);
        if (whole_.labels_.wants_barcode() && barcode.empty()) {
          tally(fragment, kNoBarcode);
        } else if (whole_.labels_.wants_umi() && umi.empty()) {
          tally(fragment, kNoUmi);
        } else {
          assigned_.push_back({fragment, umi, targets, target_count});
          barcodes_.push_back(barcode);
        }
      }
    }

    void add(size_t at) {
      const auto [fragment, text, targets, target_count] = assigned_[at];
      const bool has_cell = whole_.labels_.wants_barcode();
      if (has_cell && numbers_[at] == NameTable::kAbsent) {
        if (barcodes_[at] > unlisted_barcode_) unlisted_barcode_ = barcodes_[at];
        return tally(fragment, kUnlistedBarcode);
      }
      const CountingOptions& options = whole_.context_.options;
      const uint32_t number = has_cell ? numbers_[at] : whole_.read_groups_.of(fragment);
      const auto share = static_cast<uint32_t>(share_of(fragment, target_count, options));
      const bool is_divided = !text.empty() && sharing_alignments(fragment, options) > 1;
      const auto name_hash =
          static_cast<uint32_t>(is_divided ? mate_key::hash_name(*fragment.lead, 0) | 1U : 0);
      const Umi umi = text.empty() ? Umi() : umi_of(text, *fragment.lead);
      for (const Target* target = targets; target != targets + target_count; ++target) {
        reads_.push_back({uint64_t{target->row} << 32U | number, umi, name_hash, share, 1});
      }
      tally(fragment, kShares, uint64_t{share} * target_count);
    }

    [[nodiscard]] Umi umi_of(Bytes text, const Alignment& read) const {
      if (const std::optional<Umi> umi = Umi::of_sequence(text)) return *umi;
      if (whole_.method_ == UmiMethod::Exact) return Umi::of_hash(text);
      throw Error(ErrorCode::InputInvalid,
                  "read " + in_quotes(read.name()) + ": its UMI " + in_quotes(text) +
                      " is no sequence of up to " + std::to_string(Umi::kMostLetters) +
                      " bases, so errors in it cannot be found. Check that it is the UMI, and "
                      "give --umi-method exact.");
    }

    Molecules& whole_;
    LabelSurvey survey_;
    std::vector<uint64_t> tallies_;
    std::string unlisted_barcode_;
    std::vector<AlikeReads> reads_;
    std::vector<AlikeReads> spare_;
    // These three are of one batch, with an element for each fragment.
    std::vector<Assigned> assigned_;
    std::vector<Bytes> barcodes_;
    std::vector<int32_t> numbers_;
  };

  AssignmentContext context_;
  LabelReader labels_;
  ReadGroupColumns read_groups_;
  BarcodeTable barcodes_;
  UmiMethod method_ = UmiMethod::None;
  std::shared_ptr<Library> library_;
  const LabelSurvey empty_survey_;
  LabelSurvey survey_;
  std::vector<uint64_t> tallies_;
  // An example for messages. The last in the alphabet is the same on any number of threads.
  std::string unlisted_barcode_;
};

const bool kRegistered = register_consumer<Molecules>("molecules");

}  // namespace
}  // namespace tallyseq
