#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "core/job/index_set.hpp"
#include "core/job/request.hpp"
#include "core/job/result.hpp"
#include "core/tally/count_table.hpp"

namespace tallyseq {

// One counting of one file while it runs: where the threads' results come together.
class Counting {
 public:
  Counting(const CountingRequest& request, const JobRequest& job, const IndexSet& indexes,
           const Header& header, RunState& state);

  // One thread's part in it.
  class Worker {
   public:
    explicit Worker(Counting& counting);

    void count_batch(const Batch& batch, const std::vector<Fragment>& fragments);
    // For the fragments that the pairer gives after the last batch.
    void count_remainder(const std::vector<Fragment>& fragments);
    // Hands over what this thread has gathered. Call it once, at the end.
    void deliver();

   private:
    void count(std::optional<uint64_t> batch_index, const std::vector<Fragment>& fragments);

    Counting& counting_;
    std::unique_ptr<Assigner> assigner_;
    Assignments assignments_;
    CountTable::Adder adder_;
    JunctionTally junctions_;
    Observations observations_;
    std::optional<ReadReport::Writer> report_;
  };

  [[nodiscard]] const CountingRequest& request() const { return request_; }

  // Once every worker has delivered.
  CountingResult finish();

 private:
  const CountingRequest& request_;
  const Header& header_;
  RunState& state_;
  ContigMap contigs_;
  AssignmentContext context_;
  ReadGroupColumns columns_;
  CountTable table_;
  std::optional<ReadReport> report_;

  std::mutex mutex_;
  JunctionTally junctions_;
  Observations observations_;
};

}  // namespace tallyseq
