#pragma once

#include <array>

#include "core/inflate/bit_input.hpp"
#include "core/inflate/huffman_code.hpp"

namespace tallyseq::deflate {

// A match's length or distance is a base plus some extra bits (RFC 1951, section 3.2.5).
struct Range {
  unsigned base;
  unsigned extra_bits;
};

constexpr unsigned kEndOfBlock = 256;
constexpr unsigned kLengthSymbols = 286;
constexpr unsigned kDistanceSymbols = 30;
constexpr size_t kLongestDistance = 32768;

constexpr Range length_range(unsigned symbol) {
  const unsigned index = symbol - kEndOfBlock - 1;
  if (symbol == kLengthSymbols - 1) return {258, 0};
  if (index < 8) return {3 + index, 0};
  return {3 + ((4 + index % 4) << (index / 4 - 1)), index / 4 - 1};
}

constexpr Range distance_range(unsigned symbol) {
  if (symbol < 4) return {1 + symbol, 0};
  return {1 + ((2 + symbol % 2) << (symbol / 2 - 1)), symbol / 2 - 1};
}

// The two codes of a DEFLATE block, with look-up tables for the symbols that are common and simple.
struct BlockCodes {
  static constexpr unsigned kSymbolBits = 12;
  static constexpr unsigned kDistanceBits = 9;
  // Longer matches are left out of the table, so that one fixed-size copy serves all that are in
  // it.
  static constexpr unsigned kLongestQuickMatch = 48;

  // A literal, or a match's length with its extra bits already applied.
  struct Symbol {
    // Widened, it is larger than any distance, so one comparison finds both cases.
    static constexpr int8_t kAbsent = -1;

    uint8_t bits_if_literal = 0;
    uint8_t bits = 0;
    uint8_t literal = 0;
    // 0 for a literal.
    int8_t match_length = kAbsent;
  };

  struct Distance {
    uint8_t bits_with_extra = 0;
    uint8_t bits = 0;
    // 0 if it is absent from the table.
    uint16_t base = 0;

    static Distance of(unsigned symbol, unsigned codeword_bits) {
      const Range range = distance_range(symbol);
      return {static_cast<uint8_t>(codeword_bits + range.extra_bits),
              static_cast<uint8_t>(codeword_bits), static_cast<uint16_t>(range.base)};
    }

    // From the stream's next bits, which start with the codeword.
    [[nodiscard]] uint64_t value(uint64_t next_bits) const {
      return base + (low_bits(next_bits, bits_with_extra) >> bits);
    }
  };

  // Reads the description that follows a dynamic block's first three bits. False if it is invalid.
  // It starts no read at or past `end`, a position in bits.
  bool read(BitInput& input, uint64_t end);

  std::array<Symbol, size_t{1} << kSymbolBits> symbols;
  std::array<Distance, size_t{1} << kDistanceBits> distances;
  HuffmanCode symbol_code;
  HuffmanCode distance_code;
};

}  // namespace tallyseq::deflate
