#pragma once

#include <cstdint>
#include <optional>
#include <tuple>

#include "core/io/bytes.hpp"

namespace tallyseq {

// A UMI, with a bit for each letter in each of three words, so that one step compares all letters.
// A mark stands above the letters, and so UMIs of different lengths differ in at least two places.
struct Umi {
  static constexpr size_t kMostLetters = 31;

  uint32_t low = 0;
  uint32_t high = 0;
  // Set for N, for the sign between the parts of a dual UMI, and for the mark.
  uint32_t not_base = 0;

  // Nothing if it is no sequence, or is too long.
  static std::optional<Umi> of_sequence(Bytes text);
  // For any other text. It only tells equal from unequal.
  static Umi of_hash(Bytes text);

  [[nodiscard]] uint32_t differences(const Umi& other) const {
    return (low ^ other.low) | (high ^ other.high) | (not_base ^ other.not_base);
  }
  [[nodiscard]] auto only(uint32_t letters) const {
    return std::pair(uint64_t{high & letters} << 32U | (low & letters), not_base & letters);
  }
  // 0 for a hash.
  [[nodiscard]] unsigned bases() const {
    return __builtin_popcount(~not_base) - __builtin_clz(not_base);
  }
};

// Whether it is made of bases and N, in one part or several.
bool is_sequence(Bytes text);

}  // namespace tallyseq
