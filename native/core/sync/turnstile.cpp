#include "core/sync/turnstile.hpp"

#include <chrono>
#include <thread>

namespace tallyseq {

void Turnstile::wait_for(uint64_t turn) {
  // Waking a sleeper takes longer than most steps do, and holds up every thread behind it.
  constexpr std::chrono::microseconds kPatience{50};
  const auto start = std::chrono::steady_clock::now();
  while (std::chrono::steady_clock::now() - start < kPatience) {
    if (next_.load() == turn) return;
    std::this_thread::yield();
  }

  std::unique_lock lock(mutex_);
  ++sleepers_;
  while (next_.load() != turn) {
    state_.throw_if_stopped();
    opened_.wait_for(lock, RunState::kStopLatency);
  }
  --sleepers_;
}

void Turnstile::admit(uint64_t turn) {
  next_.store(turn);
  if (sleepers_.load() == 0) return;
  const std::lock_guard lock(mutex_);
  opened_.notify_all();
}

}  // namespace tallyseq
