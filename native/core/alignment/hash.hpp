#pragma once

#include <cstdint>

namespace tallyseq {

// Folds one word into a hash, through the two halves of a 128-bit product.
inline uint64_t mix(uint64_t hash, uint64_t word) {
  constexpr uint64_t kGoldenRatio = 0x9e3779b97f4a7c15ULL;
  const __uint128_t product = static_cast<__uint128_t>(hash ^ word) * kGoldenRatio;
  return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64U);
}

}  // namespace tallyseq
