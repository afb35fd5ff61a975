#include "core/job/file_pass.hpp"

#include <algorithm>

namespace tallyseq {
namespace {

ReaderOptions reader_options(const JobRequest& job, const FileRequest& file,
                             unsigned cram_threads) {
  ReaderOptions options = job.reading;
  options.with_read_groups =
      std::any_of(file.countings.begin(), file.countings.end(),
                  [](const CountingRequest& counting) { return counting.by_read_group; });
  options.cram_threads = cram_threads;
  return options;
}

}  // namespace

FilePass::FilePass(size_t file, const JobRequest& job, const IndexSet& indexes,
                   unsigned cram_threads, MemoryBudget& budget, RunState& state)
    : file_(file),
      job_(job),
      state_(state),
      reader_(job.files[file].path, reader_options(job, job.files[file], cram_threads), state) {
  for (const CountingRequest& request : job.files[file].countings) {
    countings_.emplace_back(request, job, indexes, reader_.header(), state);
    add_to_lane(countings_.size() - 1, budget);
  }
}

void FilePass::add_to_lane(size_t counting, MemoryBudget& budget) {
  const PairingRule rule = countings_[counting].request().options.pairing;
  auto lane = std::find_if(lanes_.begin(), lanes_.end(),
                           [&](const Lane& existing) { return existing.rule == rule; });
  if (lane == lanes_.end()) {
    const auto& requests = job_.files[file_].countings;
    const bool with_stored = std::any_of(requests.begin(), requests.end(), [](const auto& request) {
      return request.report && request.report->format != ReportFormat::Core;
    });
    const PairingContext context{state_, budget, job_.reading.temporary_directory, with_stored};
    lane = lanes_.insert(lane, {rule, Pairer::create(rule, context), {}});
  }
  lane->countings.push_back(counting);
}

std::deque<Counting::Worker> FilePass::make_workers() {
  return {countings_.begin(), countings_.end()};
}

void FilePass::work() {
  const std::unique_ptr<AlignmentReader::Cursor> cursor = reader_.open_cursor();
  std::deque<Counting::Worker> workers = make_workers();
  Pairer::Scratch scratch;
  const std::vector<Fragment> none;
  while (const Batch* batch = cursor->next()) {
    paired_records_ += std::count_if(batch->records.begin(), batch->records.end(),
                                     [](const Alignment& read) { return read.has(BAM_FPAIRED); });
    for (Lane& lane : lanes_) {
      const std::vector<Fragment>& fragments = lane.pairer->pair(*batch, scratch);
      for (const size_t counting : lane.countings) {
        // An abandoned counting still takes its turn, since its report is written in order.
        const bool abandoned =
            countings_[counting].request().only_if_single_end && paired_records_ > 0;
        workers[counting].count_batch(*batch, abandoned ? none : fragments);
      }
    }
  }
  for (Counting::Worker& worker : workers) worker.deliver();
}

FileResult FilePass::finish() {
  const RunState::SerialSection timed(state_);
  std::deque<Counting::Worker> workers = make_workers();
  Pairer::Scratch scratch;
  for (Lane& lane : lanes_) {
    lane.pairer->finish(scratch, [&](const std::vector<Fragment>& fragments) {
      for (const size_t counting : lane.countings) workers[counting].count_remainder(fragments);
    });
  }
  for (Counting::Worker& worker : workers) worker.deliver();

  FileResult result;
  result.file = file_;
  result.format = reader_.format_name();
  if (reader_.is_cram() && job_.reading.cram_reference.empty())
    result.missing_reference = reader_.header().reference;
  result.records = reader_.records();
  result.paired_records = paired_records_;
  result.length_mismatches = reader_.length_mismatches();
  result.lacked_end_marker = reader_.lacked_end_marker();
  result.contigs = reader_.header().contigs;
  result.read_groups = reader_.header().read_groups;
  for (Counting& counting : countings_) result.countings.push_back(counting.finish());
  return result;
}

}  // namespace tallyseq
