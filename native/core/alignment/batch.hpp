#pragma once

#include <cstdint>
#include <vector>

#include "core/alignment/alignment.hpp"

namespace tallyseq {

// The records that end in one chunk. They are valid until their cursor moves on.
struct Batch {
  // Batches are numbered from 0 in file order.
  uint64_t index = 0;
  // How many records come before these in the file.
  uint64_t first_record = 0;
  std::vector<Alignment> records;
};

}  // namespace tallyseq
