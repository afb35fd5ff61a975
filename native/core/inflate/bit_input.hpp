#pragma once

#include "core/io/bytes.hpp"

namespace tallyseq::deflate {

inline uint64_t low_bits(uint64_t bits, uint64_t count) {
  return bits & ((uint64_t{1} << count) - 1);
}

// A place in a stream of bits, which run from the low end of each byte.
struct BitInput {
  const char* data;
  uint64_t position;

  // At least the next 57 bits. It reads 8 bytes.
  [[nodiscard]] uint64_t peek() const {
    return load<uint64_t>(data + position / 8) >> (position % 8);
  }

  unsigned take(unsigned count) {
    const uint64_t bits = low_bits(peek(), count);
    position += count;
    return static_cast<unsigned>(bits);
  }
};

}  // namespace tallyseq::deflate
