#pragma once

#include <vector>

#include "core/alignment/alignment.hpp"
#include "core/alignment/header.hpp"
#include "core/io/framer.hpp"

namespace tallyseq {

// BAM records, as a Framer sees them.
struct BamUnits {
  static size_t whole(Bytes bytes);
  static bool complete(Buffer& partial, Bytes& bytes);
};

// Validates the frame's records and appends them. If it throws, the bad one is the next.
void decode_bam(const Frame& frame, const Header& header, std::vector<Alignment>& records);

Bytes bam_text_tag(const Alignment& record, const char* name);
std::pair<Bytes, Bytes> bam_text_tags(const Alignment& record, const char* first,
                                      const char* second);
int32_t bam_integer_tag(const Alignment& record, const char* name);
// The two letters of each tag, end to end.
std::string bam_tag_names(const Alignment& record);

}  // namespace tallyseq
