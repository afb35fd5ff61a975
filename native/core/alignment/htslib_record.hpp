#pragma once

#include <htslib/sam.h>

#include <memory>

#include "core/io/bytes.hpp"

namespace tallyseq {

using HtslibHeader = std::unique_ptr<sam_hdr_t, decltype(&sam_hdr_destroy)>;

// htslib logs to stderr, but the library reports through errors alone. Call before using htslib.
void silence_htslib();

// htslib's form of a record, converted to and from the bytes of a BAM record.
class HtslibRecord {
 public:
  HtslibRecord();

  bam1_t* get() { return record_.get(); }

  // `stored` must have passed decode_bam.
  void assign_bam(Bytes stored);
  void append_as_bam(Buffer& bam) const;

 private:
  std::unique_ptr<bam1_t, decltype(&bam_destroy1)> record_;
};

}  // namespace tallyseq
