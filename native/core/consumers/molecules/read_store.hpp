#pragma once

#include <deque>
#include <functional>

#include "core/consumers/molecules/alike_reads.hpp"
#include "core/io/spill_file.hpp"
#include "core/pairing/workspace.hpp"

namespace tallyseq {

// Keeps reads until the file's end, since the copies of a molecule may lie anywhere in it. Threads
// add sorted runs, which stay in memory while the budget allows, and otherwise go to disk.
class ReadStore {
 public:
  // How many reads to gather for a run.
  static constexpr size_t kRunLength = size_t{1} << 16U;
  using Visit = std::function<void(const AlikeReads&)>;

  explicit ReadStore(const Workspace& workspace)
      : state_(workspace.state), share_(workspace.budget), file_(workspace.temporary_directory) {}

  // For any number of threads. They must be in the order of their keys.
  void add(const std::vector<AlikeReads>& sorted);
  // Visits all in the order of their keys, which may repeat, and frees their memory.
  void drain(const Visit& visit);

 private:
  // In memory, or else on disk.
  struct Block {
    Buffer bytes;
    SpillFile::Group spilled;
  };
  using Run = std::vector<Block>;
  class RunWriter;
  class RunReader;

  Block keep(Bytes bytes);
  void merge_first(size_t count, const Visit& visit);

  const RunState& state_;
  std::mutex mutex_;
  MemoryBudget::Share share_;
  size_t held_bytes_ = 0;
  SpillFile file_;
  std::deque<Run> runs_;
};

}  // namespace tallyseq
