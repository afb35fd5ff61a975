#include "core/inflate/huffman_code.hpp"

namespace tallyseq::deflate {

bool HuffmanCode::assign(const uint8_t* lengths, size_t symbols) {
  std::array<uint32_t, kLongest + 1> counts{};
  std::array<uint16_t, kMostSymbols> ranks;
  for (size_t symbol = 0; symbol < symbols; ++symbol) {
    ranks[symbol] = static_cast<uint16_t>(counts[lengths[symbol]]++);
  }
  for (unsigned length = 1; length <= kLongest; ++length) {
    const unsigned end = ends_[length - 1] + (counts[length] << (kLongest - length));
    if (end > 1U << kLongest) return false;
    ends_[length] = static_cast<uint16_t>(end);
    first_symbol_[length + 1] = static_cast<uint16_t>(first_symbol_[length] + counts[length]);
  }
  // Unused symbols go last, which is quicker than leaving them out.
  first_symbol_[0] = first_symbol_[kLongest + 1];
  for (size_t symbol = 0; symbol < symbols; ++symbol) {
    symbols_[first_symbol_[lengths[symbol]] + ranks[symbol]] = static_cast<uint16_t>(symbol);
  }
  return true;
}

}  // namespace tallyseq::deflate
