#pragma once

#include "core/job/request.hpp"

namespace tallyseq {

// How much of what a job asks for fits within `ulimit -v` and `ulimit -n`. Less gives the same
// result, whereas using up either limit would bring down the program that the job runs in.
struct Allowance {
  explicit Allowance(const JobRequest& request);

  size_t threads;
  size_t open_files;
  // Further threads with which htslib may decode each CRAM file.
  unsigned cram_threads;
  size_t waiting_bytes;
};

}  // namespace tallyseq
