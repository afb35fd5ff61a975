#pragma once

#include <tuple>
#include <vector>

#include "core/alignment/alignment.hpp"
#include "core/assign/counting_options.hpp"
#include "core/tally/read_group_columns.hpp"

namespace tallyseq {

struct Junction {
  int32_t contig;
  uint32_t column;
  // The last base before the intron and the first one after it.
  int64_t left;
  int64_t right;

  [[nodiscard]] auto fields() const { return std::tie(contig, left, right, column); }
  bool operator==(const Junction& other) const { return fields() == other.fields(); }
};

// How many fragments support each splice junction: those that pass the filters, assigned or not.
class JunctionTally {
 public:
  struct Entry {
    Junction junction;
    uint64_t count;
  };

  void add(const std::vector<Fragment>& fragments, const CountingOptions& options,
           const ReadGroupColumns& columns);
  void merge(const JunctionTally& other);

  // Ordered by contig and position.
  [[nodiscard]] std::vector<Entry> entries() const;

 private:
  void find_junctions(const Alignment* read, uint32_t max_blocks);
  void increase(Junction junction, uint64_t count);
  Entry& slot_of(Junction junction);

  // A hash table in which a count of 0 marks a free slot.
  std::vector<Entry> slots_;
  size_t used_ = 0;
  std::vector<Junction> of_fragment_;
};

}  // namespace tallyseq
