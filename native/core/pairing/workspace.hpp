#pragma once

#include <string>

#include "core/pairing/memory_budget.hpp"
#include "core/sync/run_state.hpp"
#include "core/sync/shared_parts.hpp"

namespace tallyseq {

// What a job lends to any part whose memory would grow with the reads, such as a pairer.
struct Workspace {
  RunState& state;
  MemoryBudget& budget;
  SharedParts& shared;
  std::string temporary_directory;
};

}  // namespace tallyseq
