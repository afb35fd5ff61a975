#pragma once

#include <vector>

#include "core/assign/assigner.hpp"

namespace tallyseq {

// The targets that one fragment overlaps, in the order found, each with what is known about it.
// Entries are reused from fragment to fragment, so that they keep their memory.
template <class Details>
class Candidates {
 public:
  struct Entry : Details {
    Target target;
  };

  void clear() { size_ = 0; }
  [[nodiscard]] size_t size() const { return size_; }
  Entry* begin() { return entries_.data(); }
  Entry* end() { return entries_.data() + size_; }

  Entry& find_or_add(Target target) {
    for (size_t index = size_; index-- > 0;) {
      if (entries_[index].target.row == target.row) return entries_[index];
    }
    if (size_ == entries_.size()) entries_.emplace_back();
    Entry& entry = entries_[size_++];
    entry.target = target;
    entry.reset();
    return entry;
  }

 private:
  std::vector<Entry> entries_;
  size_t size_ = 0;
};

}  // namespace tallyseq
