#pragma once

#include <deque>
#include <mutex>

#include "core/job/index_set.hpp"
#include "core/job/request.hpp"
#include "core/sync/turnstile.hpp"

namespace tallyseq {

// One route of one file while it runs: it assigns the fragments, and feeds its consumers.
class Route {
 public:
  Route(const RouteRequest& request, const JobRequest& job, const IndexSet& indexes,
        const Header& header, const Workspace& workspace);

  // One thread's part in it.
  class Worker {
   public:
    explicit Worker(Route& route);

    // Every batch of the file must be given, once. Null stands for the remainder.
    void take(const Batch* batch, const std::vector<Fragment>& fragments);
    // Call it once, at the end.
    void deliver();

   private:
    Route& route_;
    std::unique_ptr<Assigner> assigner_;
    Assignments assignments_;
    std::vector<std::unique_ptr<Consumer::Worker>> workers_;
  };

  // Once every worker has delivered. It has a member for each consumer.
  Members finish();

 private:
  const RouteRequest& request_;
  RunState& state_;
  std::optional<ContigMap> contigs_;
  std::optional<AssignmentContext> context_;
  std::vector<std::unique_ptr<Consumer>> consumers_;
  std::deque<Turnstile> orders_;
  std::mutex delivery_;
};

}  // namespace tallyseq
