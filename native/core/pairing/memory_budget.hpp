#pragma once

#include <atomic>
#include <cstddef>

namespace tallyseq {

// The bytes that all the waiting mates and the UMIs of a job may take together.
class MemoryBudget {
 public:
  explicit MemoryBudget(size_t limit) : limit_(limit) {}

  // One holder's part of the budget, given back when it is destroyed.
  class Share {
   public:
    explicit Share(MemoryBudget& budget) : budget_(budget) {}
    Share(const Share&) = delete;
    Share& operator=(const Share&) = delete;
    ~Share() { release(); }

    // False, with nothing changed, if the budget does not allow it.
    bool try_grow_to(size_t bytes) {
      if (bytes <= held_) return true;
      const size_t extra = bytes - held_;
      if (budget_.used_.fetch_add(extra) + extra > budget_.limit_) {
        budget_.used_ -= extra;
        return false;
      }
      held_ = bytes;
      return true;
    }

    void release() {
      budget_.used_ -= held_;
      held_ = 0;
    }

   private:
    MemoryBudget& budget_;
    size_t held_ = 0;
  };

 private:
  size_t limit_;
  std::atomic<size_t> used_{0};
};

}  // namespace tallyseq
