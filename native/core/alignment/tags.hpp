#pragma once

#include <charconv>

#include "core/alignment/bam_decoder.hpp"
#include "core/alignment/sam_decoder.hpp"

namespace tallyseq {

// The text of a tag of type Z, such as RG; empty if it is absent. The record must be whole.
inline Bytes text_tag(const Alignment& record, Encoding encoding, const char* name) {
  return encoding == Encoding::Bam ? bam_text_tag(record, name) : sam_tag(record, name, 'Z');
}

// Likewise for two, which in BAM takes half the time of one after the other.
inline std::pair<Bytes, Bytes> text_tags(const Alignment& record, Encoding encoding,
                                         const char* first, const char* second) {
  if (encoding == Encoding::Bam) return bam_text_tags(record, first, second);
  return {sam_tag(record, first, 'Z'), sam_tag(record, second, 'Z')};
}

// Likewise for a whole number, such as NM; 0 if it is absent.
inline int32_t integer_tag(const Alignment& record, Encoding encoding, const char* name) {
  if (encoding == Encoding::Bam) return bam_integer_tag(record, name);
  const Bytes text = sam_tag(record, name, 'i');
  int32_t value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

inline std::string tag_names(const Alignment& record, Encoding encoding) {
  return encoding == Encoding::Bam ? bam_tag_names(record) : sam_tag_names(record);
}

}  // namespace tallyseq
