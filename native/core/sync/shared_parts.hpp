#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <string>

namespace tallyseq {

// Where the consumers of several files meet to fill one thing, as the lanes of a sample do.
class SharedParts {
 public:
  static constexpr size_t kUntilJobEnds = SIZE_MAX;

  // The first to ask makes the part. Once all its `holders` have asked, they alone keep it alive.
  template <class Part, class... Arguments>
  std::shared_ptr<Part> hold(const std::string& name, size_t holders, const Arguments&... given) {
    const std::lock_guard lock(mutex_);
    Entry& entry = entries_[name];
    if (!entry.part) entry.part = std::make_shared<Part>(given...);
    auto part = std::static_pointer_cast<Part>(entry.part);
    if (++entry.holders == holders) entries_.erase(name);
    return part;
  }

 private:
  struct Entry {
    std::shared_ptr<void> part;
    size_t holders = 0;
  };

  std::mutex mutex_;
  std::map<std::string, Entry> entries_;
};

}  // namespace tallyseq
