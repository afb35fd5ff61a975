#pragma once

#include <map>
#include <utility>

#include "core/annotation/overlap_index.hpp"
#include "core/job/request.hpp"

namespace tallyseq {

// The overlap indexes that a job needs, each built once for all its files and countings.
class IndexSet {
 public:
  IndexSet(const JobRequest& request, const RunState& state);

  [[nodiscard]] const OverlapIndex& index_for(const CountingRequest& counting) const {
    return indexes_.at(key_of(counting));
  }

 private:
  using Key = std::pair<size_t, IndexDetail>;
  static Key key_of(const CountingRequest& counting);

  std::map<Key, OverlapIndex> indexes_;
};

}  // namespace tallyseq
