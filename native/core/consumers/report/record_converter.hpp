#pragma once

#include <htslib/kstring.h>

#include <string>

#include "core/alignment/alignment.hpp"
#include "core/alignment/header.hpp"
#include "core/alignment/htslib_record.hpp"

namespace tallyseq {

// A header's contigs in htslib's form, ready for threads to share.
HtslibHeader header_for_conversion(const Header& header);

// Converts records between SAM and BAM, through htslib. Each thread has its own.
class RecordConverter {
 public:
  explicit RecordConverter(sam_hdr_t* header) : header_(header) {}
  RecordConverter(const RecordConverter&) = delete;
  RecordConverter& operator=(const RecordConverter&) = delete;
  ~RecordConverter() { ks_free(&formatted_); }

  // The line, without its ending, is valid until the next call.
  Bytes to_sam(const Alignment& bam_record);
  void append_as_bam(const Alignment& sam_record, Buffer& bam);

 private:
  bool parse(std::string line);

  sam_hdr_t* header_;
  HtslibRecord record_;
  kstring_t formatted_ = KS_INITIALIZE;
};

}  // namespace tallyseq
