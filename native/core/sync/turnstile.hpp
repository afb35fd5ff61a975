#pragma once

#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>

#include "core/sync/run_state.hpp"

namespace tallyseq {

// Lets threads through one at a time, in the order of their turn numbers: 0, 1, 2...
// Every step whose result depends on file order runs in one, so no result depends on the threads.
//
// A step that throws keeps the turnstile shut. Its error stops the job, which frees the waiters.
class Turnstile {
 public:
  explicit Turnstile(RunState& state) : state_(state) {}

  template <class Step>
  void pass(uint64_t turn, const Step& step) {
    pass_alongside_others(turn, [&] {
      const RunState::SerialSection timed(state_);
      step();
    });
  }

  // For one of several turnstiles that divide a step, so that threads are in them side by side.
  template <class Step>
  void pass_alongside_others(uint64_t turn, const Step& step) {
    if (next_.load() != turn) wait_for(turn);
    step();
    admit(turn + 1);
  }

 private:
  void wait_for(uint64_t turn);
  void admit(uint64_t turn);

  RunState& state_;
  std::atomic<uint64_t> next_{0};
  std::atomic<uint32_t> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable opened_;
};

}  // namespace tallyseq
