#pragma once

#include <cstddef>
#include <cstdint>

// Numbers at seven bits to a byte, for data of our own in which most are small.
namespace tallyseq {

constexpr size_t kLongestNumber = 10;

inline char* put_number(uint64_t number, char* at) {
  for (; number >= 0x80; number >>= 7U) *at++ = static_cast<char>(number | 0x80U);
  *at = static_cast<char>(number);
  return at + 1;
}

inline uint64_t take_number(const char*& at) {
  uint64_t number = 0;
  for (unsigned shift = 0;; shift += 7) {
    const auto byte = static_cast<uint8_t>(*at++);
    number |= uint64_t{byte & 0x7fU} << shift;
    if (byte < 0x80) return number;
  }
}

}  // namespace tallyseq
