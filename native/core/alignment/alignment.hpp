#pragma once

#include <htslib/sam.h>

#include <cstdint>

#include "core/io/bytes.hpp"

namespace tallyseq {

struct CigarOperation {
  // Sets of kinds, with a bit for each.
  static constexpr unsigned kMatches = 1U << BAM_CMATCH | 1U << BAM_CEQUAL | 1U << BAM_CDIFF;
  static constexpr unsigned kOnReference = kMatches | 1U << BAM_CDEL | 1U << BAM_CREF_SKIP;
  static constexpr unsigned kOnRead = kMatches | 1U << BAM_CINS | 1U << BAM_CSOFT_CLIP;

  // One of htslib's BAM_CMATCH, BAM_CINS...
  uint32_t kind;
  uint32_t length;

  static CigarOperation unpack(uint32_t packed) { return {packed & 0xfU, packed >> 4U}; }
  [[nodiscard]] bool is_match() const {
    return kind == BAM_CMATCH || kind == BAM_CEQUAL || kind == BAM_CDIFF;
  }
  [[nodiscard]] bool consumes_read() const { return (bam_cigar_type(kind) & 1) != 0; }
  [[nodiscard]] bool consumes_reference() const { return (bam_cigar_type(kind) & 2) != 0; }
};

// What counting needs of a record, whatever its format. It points into the bytes that were read.
struct Alignment {
  static constexpr int32_t kNone = -1;

  // Counted from 1, as in SAM and in annotations; 0 when there is none.
  int64_t position;
  int64_t mate_position;
  int64_t template_length;
  const char* name_data;
  // Packed as in BAM.
  const char* cigar_data;
  // The record as it was stored: a BAM record with its length, or a SAM line without its ending.
  const char* stored_data;
  uint32_t stored_size;
  uint32_t cigar_size;
  // Indices into the header's contigs, or kNone.
  int32_t contig;
  int32_t mate_contig;
  // The NH tag, or 1.
  int32_t hit_count;
  // The HI tag, or kNone.
  int32_t hit_index;
  uint16_t flags;
  uint8_t quality;
  uint8_t name_size;

  [[nodiscard]] Bytes name() const { return {name_data, name_size}; }
  [[nodiscard]] Bytes stored() const { return {stored_data, stored_size}; }
  [[nodiscard]] CigarOperation cigar(size_t index) const {
    return CigarOperation::unpack(load<uint32_t>(cigar_data + index * 4));
  }

  // The total length of the operations whose kinds are bits of `kinds`.
  [[nodiscard]] int64_t length_of(unsigned kinds) const {
    int64_t length = 0;
    for (size_t index = 0; index < cigar_size; ++index) {
      const CigarOperation operation = cigar(index);
      length += int64_t{operation.length} * (kinds >> operation.kind & 1U);
    }
    return length;
  }
  // Calls visit(first, last) with the bases on the reference of each operation of these kinds.
  template <class Visit>
  void for_each_stretch(unsigned kinds, const Visit& visit) const {
    int64_t first = position;
    for (size_t index = 0; index < cigar_size; ++index) {
      const CigarOperation operation = cigar(index);
      if ((kinds >> operation.kind & 1U) != 0) visit(first, first + operation.length - 1);
      if (operation.consumes_reference()) first += operation.length;
    }
  }

  [[nodiscard]] int64_t last_position() const {
    return position + length_of(CigarOperation::kOnReference) - 1;
  }

  // Whether any of htslib's BAM_F... flags in `mask` is set.
  [[nodiscard]] bool has(unsigned mask) const { return (flags & mask) != 0; }
  [[nodiscard]] bool is_primary_mapped() const {
    return !has(BAM_FUNMAP | BAM_FSECONDARY | BAM_FSUPPLEMENTARY) && contig != kNone;
  }
  [[nodiscard]] bool has_mapped_mate() const { return has(BAM_FPAIRED) && !has(BAM_FMUNMAP); }
  // The strand of the fragment that this read came from, as its first read would show it.
  [[nodiscard]] bool fragment_is_reverse() const { return has(BAM_FREVERSE) != has(BAM_FREAD2); }
};

// What is counted as one: a read, or the two reads of a pair.
struct Fragment {
  // The read that is examined first. Where mates disagree, as when only one is marked a duplicate,
  // this decides which reason for rejection is reported.
  const Alignment* lead;
  // Null for a single read, and for a read whose mate is not in the file.
  const Alignment* mate;
};

}  // namespace tallyseq
