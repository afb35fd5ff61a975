#pragma once

#include <atomic>
#include <deque>
#include <memory>
#include <vector>

#include "core/job/counting.hpp"
#include "core/pairing/pairer.hpp"

namespace tallyseq {

// The one pass over a file that fills all of its countings. Any number of threads work on it;
// each takes a batch from the disk to the tallies, so the data stay in that core's cache.
class FilePass {
 public:
  FilePass(size_t file, const JobRequest& job, const IndexSet& indexes, unsigned cram_threads,
           MemoryBudget& budget, RunState& state);

  // Returns when no batch is left to take.
  void work();

  // Once every thread has returned from work().
  FileResult finish();

 private:
  // The countings that pair reads by the same rule, and so share a pairer.
  struct Lane {
    PairingRule rule;
    std::unique_ptr<Pairer> pairer;
    std::vector<size_t> countings;
  };

  void add_to_lane(size_t counting, MemoryBudget& budget);
  std::deque<Counting::Worker> make_workers();

  size_t file_;
  const JobRequest& job_;
  RunState& state_;
  AlignmentReader reader_;
  std::deque<Counting> countings_;
  std::vector<Lane> lanes_;
  std::atomic<uint64_t> paired_records_{0};
};

}  // namespace tallyseq
