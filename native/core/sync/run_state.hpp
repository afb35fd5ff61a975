#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>

#include "core/error.hpp"

namespace tallyseq {

// What every part of one job shares with the thread that watches it.
class RunState {
 public:
  // How long any wait may last before it looks for a stop.
  static constexpr std::chrono::milliseconds kStopLatency{20};

  void stop() { stopped_.store(true); }
  void throw_if_stopped() const {
    if (stopped_.load(std::memory_order_relaxed)) throw Error(ErrorCode::Aborted, "aborted");
  }

  void add_bytes(uint64_t bytes) { bytes_.fetch_add(bytes, std::memory_order_relaxed); }
  void add_records(uint64_t records) { records_.fetch_add(records, std::memory_order_relaxed); }
  [[nodiscard]] uint64_t bytes() const { return bytes_.load(std::memory_order_relaxed); }
  [[nodiscard]] uint64_t records() const { return records_.load(std::memory_order_relaxed); }

  [[nodiscard]] double serial_seconds() const {
    return static_cast<double>(serial_nanoseconds_.load()) * 1e-9;
  }

  // Times a section that only one of a file's threads can be in, for the benchmark.
  class SerialSection {
   public:
    explicit SerialSection(RunState& state) : state_(state) {}
    SerialSection(const SerialSection&) = delete;
    SerialSection& operator=(const SerialSection&) = delete;
    ~SerialSection() {
      const std::chrono::nanoseconds spent = std::chrono::steady_clock::now() - start_;
      state_.serial_nanoseconds_.fetch_add(spent.count(), std::memory_order_relaxed);
    }

   private:
    RunState& state_;
    std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  };

 private:
  std::atomic<bool> stopped_{false};
  std::atomic<uint64_t> bytes_{0};
  std::atomic<uint64_t> records_{0};
  std::atomic<int64_t> serial_nanoseconds_{0};
};

}  // namespace tallyseq
