#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "core/io/file.hpp"
#include "core/pairing/mate_summary.hpp"

namespace tallyseq {

// A temporary file that several queues share, so that they take one descriptor between them.
// It is created when the first of them writes.
class SpillFile {
 public:
  explicit SpillFile(std::string directory) : directory_(std::move(directory)) {}

  // Mate summaries on disk: written to the end, then read back in the same order.
  class Queue {
   public:
    explicit Queue(SpillFile& spill) : spill_(spill) {}

    void add(const Alignment& record, uint64_t hash, bool with_stored);
    // Replaces `summaries` with the next group of them. False when there is none left.
    bool read(Buffer& summaries);

   private:
    struct Group {
      uint64_t offset;
      size_t size;
    };

    void flush();

    SpillFile& spill_;
    Buffer pending_;
    std::vector<Group> groups_;
    size_t groups_read_ = 0;
  };

 private:
  std::string directory_;
  std::mutex mutex_;
  std::optional<File> file_;
  uint64_t size_ = 0;
};

}  // namespace tallyseq
