#pragma once

#include <atomic>
#include <string>

#include "core/error.hpp"

namespace tallyseq {

// What to do about a file that is whole as far as it goes, but lacks its format's closing mark.
class EndMarkerPolicy {
 public:
  explicit EndMarkerPolicy(bool ignore_missing) : ignore_missing_(ignore_missing) {}

  void on_missing(const std::string& cause) {
    if (!ignore_missing_) {
      throw Error(ErrorCode::InputDamaged,
                  cause +
                      ", so the file is probably truncated. Copy or create it again; if you know "
                      "that it is complete, add --ignore-missing-eof.");
    }
    note_missing();
  }

  void note_missing() { was_missing_ = true; }
  [[nodiscard]] bool was_missing() const { return was_missing_; }

 private:
  bool ignore_missing_;
  std::atomic<bool> was_missing_{false};
};

}  // namespace tallyseq
