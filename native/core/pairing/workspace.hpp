#pragma once

#include <string>

#include "core/pairing/memory_budget.hpp"
#include "core/sync/run_state.hpp"

namespace tallyseq {

// What a job lends to any part whose memory would grow with the reads, such as a pairer.
struct Workspace {
  RunState& state;
  MemoryBudget& budget;
  std::string temporary_directory;
};

}  // namespace tallyseq
