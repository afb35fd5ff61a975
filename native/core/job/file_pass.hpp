#pragma once

#include <atomic>
#include <deque>
#include <map>

#include "core/alignment/alignment_reader.hpp"
#include "core/job/route.hpp"
#include "core/pairing/pairer.hpp"

namespace tallyseq {

// The one pass over a file that feeds all of its consumers. Any number of threads work on it;
// each takes a batch from the disk to the tallies, so the data stay in that core's cache.
class FilePass {
 public:
  FilePass(size_t file, const JobRequest& job, const IndexSet& indexes,
           const ReaderOptions& reading, const Workspace& workspace);

  // Returns when no batch is left to take.
  void work();

  // Once every thread has returned from work(). It makes a NativeFile of lib/counting/native.ts.
  Value finish();

 private:
  // The routes that pair reads by the same rule, and so share a pairer.
  struct Lane {
    std::vector<size_t> routes;
    bool whole_records = false;
    std::unique_ptr<Pairer> pairer;
  };

  size_t file_;
  const JobRequest& job_;
  RunState& state_;
  AlignmentReader reader_;
  std::deque<Route> routes_;
  std::map<PairingRule, Lane> lanes_;
  std::atomic<uint64_t> paired_records_{0};
};

}  // namespace tallyseq
