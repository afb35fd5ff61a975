#pragma once

#include <cstdint>

#include "core/alignment/alignment.hpp"
#include "core/alignment/hash.hpp"

// What makes two records mates. Each rule has:
//   takes_part(record)      whether the record looks for a mate at all
//   hash(record, ordinal)   equal for mates
//   are_mates(a, b)         given equal hashes
//   join(earlier, later)    the fragment that two mates form
namespace tallyseq {

enum class PairingRule : uint8_t { None, FeatureCounts, Neighbours, Htseq };

namespace mate_key {

// Where a record says that the first and the second read of its pair lie.
struct Places {
  uint64_t first;
  uint64_t second;
  int32_t first_contig;
  int32_t second_contig;

  static Places of(const Alignment& record) {
    // Mates need not agree on the place of an unmapped read.
    const bool is_placed = !record.has(BAM_FUNMAP);
    const bool mate_is_placed = !record.has(BAM_FMUNMAP);
    const uint64_t own = is_placed ? record.position : 1;
    const uint64_t other = mate_is_placed ? record.mate_position : 1;
    const int32_t own_contig = is_placed ? record.contig : Alignment::kNone;
    const int32_t other_contig = mate_is_placed ? record.mate_contig : Alignment::kNone;
    return record.has(BAM_FREAD1) ? Places{own, other, own_contig, other_contig}
                                  : Places{other, own, other_contig, own_contig};
  }

  bool operator==(const Places& other) const {
    return first == other.first && second == other.second && first_contig == other.first_contig &&
           second_contig == other.second_contig;
  }
};

// Hashes the read name a word at a time, up to any slash, since mates may be named x/1 and x/2.
inline uint64_t hash_name(const Alignment& record, uint64_t hash) {
  for (size_t at = 0;; at += sizeof(uint64_t)) {
    const auto word = load<uint64_t>(record.name_data + at);
    uint64_t ends = mark_bytes(word, '/');
    const size_t remaining = record.name_size - at;
    if (remaining < sizeof word) ends |= uint64_t{0x80} << (8 * remaining);
    if (ends != 0) return mix(hash, word & (((ends & -ends) >> 7U) - 1));
    hash = mix(hash, word);
  }
}

inline Bytes name_before_slash(const Alignment& record) {
  return record.name().substr(0, record.name().find('/'));
}

inline bool same_name(const Alignment& a, const Alignment& b) {
  return a.name() == b.name() || name_before_slash(a) == name_before_slash(b);
}

// Same name, same places for both reads, and same HI tag.
struct FeatureCounts {
  static bool takes_part(const Alignment& record) { return record.has(BAM_FPAIRED); }
  static uint64_t hash(const Alignment& record, uint64_t /*ordinal*/) {
    const Places places = Places::of(record);
    const auto hit_index = static_cast<uint64_t>(record.hit_index);
    return hash_name(record, mix(places.first << 24U ^ places.second, hit_index << 56U));
  }
  static bool are_mates(const Alignment& a, const Alignment& b) {
    return Places::of(a) == Places::of(b) && a.hit_index == b.hit_index && same_name(a, b);
  }
  static Fragment join(const Alignment& earlier, const Alignment& later) {
    return {&later, &earlier};
  }
};

// Records 1 and 2, 3 and 4, and so on, whatever they hold.
struct Neighbours {
  static bool takes_part(const Alignment& /*record*/) { return true; }
  // Multiplying by an odd number spreads the bits, and different pairs stay different.
  static uint64_t hash(const Alignment& /*record*/, uint64_t ordinal) {
    return ordinal / 2 * 0x9e3779b97f4a7c15ULL;
  }
  static bool are_mates(const Alignment& /*a*/, const Alignment& /*b*/) { return true; }
  static Fragment join(const Alignment& earlier, const Alignment& later) {
    return {&earlier, &later};
  }
};

// Primary alignments with the same name and the same places.
struct Htseq {
  static bool takes_part(const Alignment& record) {
    return record.has(BAM_FPAIRED) && !record.has(BAM_FSECONDARY | BAM_FSUPPLEMENTARY);
  }
  static uint64_t hash(const Alignment& record, uint64_t /*ordinal*/) {
    const Places places = Places::of(record);
    return hash_name(record, mix(places.first << 24U, places.second));
  }
  static bool are_mates(const Alignment& a, const Alignment& b) {
    return Places::of(a) == Places::of(b) && a.name() == b.name();
  }
  static Fragment join(const Alignment& earlier, const Alignment& later) {
    return earlier.has(BAM_FREAD1) ? Fragment{&earlier, &later} : Fragment{&later, &earlier};
  }
};

}  // namespace mate_key
}  // namespace tallyseq
