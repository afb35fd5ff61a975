#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace tallyseq::deflate {

// A canonical Huffman code, from section 3.2.2 of RFC 1951.
class HuffmanCode {
 public:
  static constexpr unsigned kLongest = 15;
  static constexpr size_t kMostSymbols = 288;

  struct Decoded {
    unsigned symbol;
    // 0 if the bits are no codeword.
    unsigned length;
  };

  // From each symbol's codeword length. False if no code has those lengths.
  bool assign(const uint8_t* lengths, size_t symbols);

  // Decodes the codeword in the low bits, without a table.
  [[nodiscard]] Decoded decode(uint64_t bits) const {
    const auto padded = static_cast<uint16_t>(reversed(static_cast<unsigned>(bits), kLongest));
    // The length is the number of ends that it has passed, which compilers count in one vector.
    uint16_t length = 0;
    for (const uint16_t end : ends_) length += end <= padded ? 1 : 0;
    if (length > kLongest) return {0, 0};
    const unsigned rank = (padded - ends_[length - 1]) >> (kLongest - length);
    return {symbols_[first_symbol_[length] + rank], length};
  }

  // Calls visit(symbol, codeword) for the codewords of one length, as they appear in the stream.
  template <class Visit>
  void for_each_of_length(unsigned length, const Visit& visit) const {
    unsigned codeword = ends_[length - 1] >> (kLongest - length);
    for (unsigned at = first_symbol_[length]; at < first_symbol_[length + 1]; ++at) {
      visit(unsigned{symbols_[at]}, reversed(codeword++, length));
    }
  }

 private:
  // The low `length` bits, in the opposite order.
  static unsigned reversed(unsigned bits, unsigned length) {
    bits = __builtin_bswap16(static_cast<uint16_t>(bits));
    bits = (bits & 0xf0f0U) >> 4U | (bits & 0x0f0fU) << 4U;
    bits = (bits & 0xccccU) >> 2U | (bits & 0x3333U) << 2U;
    bits = (bits & 0xaaaaU) >> 1U | (bits & 0x5555U) << 1U;
    return bits >> (16 - length);
  }

  // Padded to 15 bits, the codewords of length n run from ends_[n - 1] up to ends_[n].
  std::array<uint16_t, kLongest + 1> ends_{};
  // Ordered by length. Those of length n start at first_symbol_[n].
  std::array<uint16_t, kMostSymbols> symbols_{};
  std::array<uint16_t, kLongest + 2> first_symbol_{};
};

}  // namespace tallyseq::deflate
