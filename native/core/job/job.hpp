#pragma once

#include <functional>

#include "core/job/request.hpp"
#include "core/sync/run_state.hpp"

namespace tallyseq {

// Receives each file's result as it is finished, on whichever thread finished it.
using ResultSink = std::function<void(const Value&)>;

// Reads every file of the request, on the calling thread and on up to request.threads - 1 more.
// Returns the CPU seconds that they used, or throws the first Error. `state.stop()` aborts it.
double run_job(const JobRequest& request, RunState& state, const ResultSink& sink);

}  // namespace tallyseq
