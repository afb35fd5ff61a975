#pragma once

#include <string>

#include "core/io/file.hpp"
#include "core/pairing/mate_summary.hpp"

namespace tallyseq {

// Mate summaries on disk: written to the end, then read back in the same order.
class SpillFile {
 public:
  explicit SpillFile(const std::string& directory);

  void add(const Alignment& record, uint64_t hash, bool with_stored);

  // Replaces `summaries` with the next group of them. False when there is none left.
  bool read(Buffer& summaries);

 private:
  void flush();

  File file_;
  Buffer pending_;
  uint64_t written_ = 0;
  uint64_t read_ = 0;
};

}  // namespace tallyseq
