#pragma once

#include <vector>

#include "core/alignment/alignment.hpp"
#include "core/alignment/header.hpp"
#include "core/io/framer.hpp"

namespace tallyseq {

// Lines, as a Framer sees them.
struct SamUnits {
  static size_t whole(Bytes bytes);
  static bool complete(Buffer& partial, Bytes& bytes);
};

// Parses SAM lines in place. Unlike htslib's parser it skips the bases and qualities, which makes
// it several times faster, and it accepts the loosely written files that featureCounts accepts.
class SamDecoder {
 public:
  explicit SamDecoder(const Header& header) : header_(header) {}

  // Validates the frame's lines and appends their records, which are valid until the next call.
  // If it throws, the bad line is the one after lines().
  void decode(const Frame& frame, std::vector<Alignment>& records);

  // In the last frame, blank ones included.
  [[nodiscard]] uint64_t lines() const { return lines_; }
  // Records of the last frame whose CIGAR and sequence differ in length.
  [[nodiscard]] uint64_t length_mismatches() const { return length_mismatches_; }

 private:
  Alignment decode_line(Bytes line);
  int32_t contig_named(Bytes name);
  // Returns how many bases of the read the CIGAR covers.
  uint64_t parse_cigar(Bytes text, Alignment& record);
  static void parse_tag(Bytes tag, Alignment& record);

  const Header& header_;
  Buffer cigars_;
  int32_t recent_contig_ = Alignment::kNone;
  uint64_t lines_ = 0;
  uint64_t length_mismatches_ = 0;
};

// The value of a tag of this type, or nothing.
Bytes sam_tag(const Alignment& record, const char* name, char type);
// The two letters of each tag, end to end.
std::string sam_tag_names(const Alignment& record);
// The fields SEQ and QUAL.
std::pair<Bytes, Bytes> sam_bases_and_qualities(const Alignment& record);

}  // namespace tallyseq
