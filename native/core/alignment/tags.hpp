#pragma once

#include "core/alignment/bam_decoder.hpp"
#include "core/alignment/sam_decoder.hpp"

namespace tallyseq {

// The text of a tag of type Z, such as RG; empty if it is absent. The record must be whole.
inline Bytes text_tag(const Alignment& record, Encoding encoding, const char* name) {
  return encoding == Encoding::Bam ? bam_text_tag(record, name) : sam_text_tag(record, name);
}

}  // namespace tallyseq
