#pragma once

#include <cstdint>

#include "core/io/bytes.hpp"

// BAM records, from section 4.2 of the SAM specification.
namespace tallyseq::bam {

// What every record starts with. The name, CIGAR, bases, qualities and tags follow.
struct FixedFields {
  // Bytes in the record after this field.
  uint32_t length;
  int32_t contig;
  int32_t position;
  uint8_t name_size;
  uint8_t quality;
  uint16_t bin;
  uint16_t cigar_size;
  uint16_t flags;
  uint32_t bases;
  int32_t mate_contig;
  int32_t mate_position;
  int32_t template_length;

  [[nodiscard]] size_t cigar_start() const { return sizeof(FixedFields) + name_size; }
  [[nodiscard]] size_t tags_start() const {
    return cigar_start() + size_t{cigar_size} * 4 + (size_t{bases} + 1) / 2 + bases;
  }
};
static_assert(sizeof(FixedFields) == 36);

constexpr size_t kLengthSize = sizeof(FixedFields::length);
constexpr size_t kShortestLength = sizeof(FixedFields) - kLengthSize;

// Corrects the length of the record that starts at `start` and runs to the end of `bytes`.
inline void close_record(Buffer& bytes, size_t start) {
  store(bytes.data() + start, static_cast<uint32_t>(bytes.size() - start - kLengthSize));
}

}  // namespace tallyseq::bam
