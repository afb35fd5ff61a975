#include "core/job/index_set.hpp"

namespace tallyseq {

IndexSet::IndexSet(const JobRequest& request, const RunState& state) {
  for (const FileRequest& file : request.files) {
    for (const CountingRequest& counting : file.countings) {
      state.throw_if_stopped();
      const Key key = key_of(counting);
      indexes_.try_emplace(key, request.annotations.at(key.first), key.second);
    }
  }
}

IndexSet::Key IndexSet::key_of(const CountingRequest& counting) {
  const CountingOptions& options = counting.options;
  IndexDetail detail = IndexDetail::MergedPerGene;
  if (options.per_feature || options.overlap.needs_feature_length()) detail = IndexDetail::Features;
  if (counting.report && options.allow_multi_overlap) detail = IndexDetail::FeaturesInReportOrder;
  return {counting.annotation, detail};
}

}  // namespace tallyseq
