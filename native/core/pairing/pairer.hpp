#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "core/alignment/batch.hpp"
#include "core/pairing/mate_key.hpp"
#include "core/pairing/workspace.hpp"

namespace tallyseq {

struct PairingContext : Workspace {
  // Whether fragments must carry their stored records.
  bool with_stored;
};

// Turns a file's batches into fragments, whatever the file's order, on any number of threads.
// The result is that of one thread reading from start to end: a record pairs with the earlier
// record of its key that is still alone.
class Pairer {
 public:
  // Reads that wait beyond their batch are divided by hash, so that threads do not queue for them.
  static constexpr unsigned kShardBits = 4;
  static constexpr size_t kShards = size_t{1} << kShardBits;

  // One thread's working memory.
  struct Scratch {
    // A record and its earlier mate, which is at `offset` in `arrivals`.
    struct Reunion {
      size_t offset;
      uint32_t record;
    };

    std::vector<uint64_t> hashes;
    std::vector<uint32_t> latest_of_key;
    std::vector<uint32_t> mate_of;
    // The records that have no earlier mate in the batch.
    std::array<std::vector<uint32_t>, kShards> firsts;
    Buffer arrivals;
    std::vector<Reunion> reunions;
    std::vector<Fragment> fragments;
  };
  using Sink = std::function<void(const std::vector<Fragment>&)>;

  static std::unique_ptr<Pairer> create(PairingRule rule, const PairingContext& context);
  virtual ~Pairer() = default;

  // The fragments that this batch completes. Every batch of the file must be given, once.
  virtual const std::vector<Fragment>& pair(const Batch& batch, Scratch& scratch) = 0;

  // After the last batch: gives the pairs that were spilled to disk, and the reads left alone.
  virtual void finish(Scratch& scratch, const Sink& sink) = 0;
};

}  // namespace tallyseq
