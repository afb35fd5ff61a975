#pragma once

#include <charconv>
#include <cmath>

#include "core/io/bytes.hpp"

namespace tallyseq {

// write_count may store this many bytes, whatever the length of the number.
constexpr size_t kNumberRoom = 32;

// The digits of a number below 10^8, a byte each. It is split into fours, twos and ones in one
// word.
inline uint64_t eight_digits(uint32_t value) {
  const uint64_t fours = value / 10000 | uint64_t{value % 10000} << 32U;
  const uint64_t hundreds = (fours * 10486 >> 20U) & 0x0000007f0000007fULL;
  const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16U;
  const uint64_t tens = (twos * 103 >> 10U) & 0x000f000f000f000fULL;
  return tens | (twos - 10 * tens) << 8U;
}

inline char* write_whole(uint64_t value, char* at) {
  constexpr uint32_t kNineDigits = 100'000'000;
  constexpr uint64_t kZeros = 0x3030303030303030ULL;
  if (value >= kNineDigits) {
    at = std::to_chars(at, at + kNumberRoom, value / kNineDigits).ptr;
    store(at, eight_digits(value % kNineDigits) + kZeros);
    return at + 8;
  }
  const uint64_t digits = eight_digits(static_cast<uint32_t>(value));
  const unsigned leading = static_cast<unsigned>(__builtin_ctzll(digits | uint64_t{1} << 56U)) / 8;
  store(at, (digits + kZeros) >> (8 * leading));
  return at + 8 - leading;
}

// Writes a count as featureCounts does: a whole number bare, any other with two decimals.
// Like C's printf, it rounds an exact tie such as 0.125 to the even digit.
inline char* write_count(double value, char* at) {
  if (!(value >= 0 && value < 1e18)) return std::copy_n("NA", 2, at);
  const auto whole = static_cast<int64_t>(value);
  const double fraction = value - static_cast<double>(whole);
  if (fraction == 0) return write_whole(whole, at);
  // The product is exact, since counts are multiples of 1/65536.
  const auto hundredths = static_cast<int>(std::nearbyint(fraction * 100));
  at = write_whole(whole + hundredths / 100, at);
  *at++ = '.';
  *at++ = static_cast<char>('0' + hundredths / 10 % 10);
  *at++ = static_cast<char>('0' + hundredths % 10);
  return at;
}

}  // namespace tallyseq
