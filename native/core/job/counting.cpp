#include "core/job/counting.hpp"

namespace tallyseq {
namespace {

size_t rows_of(const Annotation& annotation, const CountingOptions& options) {
  return options.per_feature ? annotation.feature_count : annotation.gene_count;
}

// Mates may be named differently, or misstate each other's place, but not both.
bool is_false_pair(Fragment pair) {
  return pair.mate != nullptr && !mate_key::same_name(*pair.lead, *pair.mate) &&
         !mate_key::agree_on_places(*pair.lead, *pair.mate);
}

}  // namespace

Counting::Counting(const CountingRequest& request, const JobRequest& job, const IndexSet& indexes,
                   const Header& header, RunState& state)
    : request_(request),
      header_(header),
      state_(state),
      contigs_(header.contigs, job.annotations.at(request.annotation).contig_names,
               job.alias_sets.at(request.aliases), request.options.mode == Mode::FeatureCounts),
      context_{request.options, indexes.index_for(request), contigs_},
      columns_(request.by_read_group ? header.read_groups.size() : 0),
      table_(rows_of(job.annotations[request.annotation], request.options), columns_) {
  if (request.by_read_group && header.read_groups.size() == 0) {
    throw Error(ErrorCode::InputInvalid,
                "its header has no @RG line, so it cannot be counted by read group. Leave out "
                "--byReadGroup, or add read groups with samtools addreplacerg.");
  }
  if (request.report) {
    report_.emplace(*request.report, header, job.annotations[request.annotation].gene_ids, state);
  }
}

CountingResult Counting::finish() {
  if (report_) report_->close();
  CountingResult result{table_.counts(), table_.summary(), junctions_.entries(), {}, observations_};
  for (size_t contig = 0; contig < header_.contigs.size(); ++contig) {
    result.contig_targets.push_back(contigs_[static_cast<int32_t>(contig)]);
  }
  return result;
}

Counting::Worker::Worker(Counting& counting)
    : counting_(counting),
      assigner_(counting.request_.options.mode == Mode::FeatureCounts
                    ? make_featurecounts_assigner(counting.context_)
                    : make_htseq_assigner(counting.context_)),
      adder_(counting.table_, counting.request_.options) {
  if (counting.report_) report_.emplace(*counting.report_);
}

void Counting::Worker::count_batch(const Batch& batch, const std::vector<Fragment>& fragments) {
  const uint32_t stride = counting_.request_.evidence_stride;
  if (stride > 0) observations_.strand.add(batch, counting_.context_, stride);
  count(batch.index, fragments);
}

void Counting::Worker::count_remainder(const std::vector<Fragment>& fragments) {
  for (const auto [lead, mate] : fragments) {
    if (mate != nullptr || lead->has(BAM_FMUNMAP | BAM_FSUPPLEMENTARY)) continue;
    ++observations_.orphans;
    if (lead->has(BAM_FREAD2)) ++observations_.second_orphans;
  }
  count(std::nullopt, fragments);
}

void Counting::Worker::count(std::optional<uint64_t> batch_index,
                             const std::vector<Fragment>& fragments) {
  const CountingRequest& request = counting_.request_;
  assigner_->assign(fragments, assignments_);
  adder_.add(fragments, assignments_);
  observations_.shortened_reads += assignments_.shortened_reads;
  observations_.on_unknown_contig += assignments_.on_unknown_contig;
  if (request.options.pairing == PairingRule::Neighbours) {
    observations_.false_pairs += std::count_if(fragments.begin(), fragments.end(), is_false_pair);
  }
  if (request.count_junctions) junctions_.add(fragments, request.options, counting_.columns_);
  if (report_) report_->write(batch_index, fragments, assignments_);
}

void Counting::Worker::deliver() {
  adder_.flush();
  const std::lock_guard lock(counting_.mutex_);
  const RunState::SerialSection timed(counting_.state_);
  counting_.junctions_.merge(std::exchange(junctions_, JunctionTally()));
  counting_.observations_.merge(observations_);
}

}  // namespace tallyseq
