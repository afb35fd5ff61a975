#include "core/inflate/huffman_code.hpp"

namespace tallyseq::deflate {

bool HuffmanCode::assign(const uint8_t* lengths, size_t symbols) {
  std::array<uint16_t, kLongest + 1> counts{};
  for (size_t symbol = 0; symbol < symbols; ++symbol) ++counts[lengths[symbol]];
  for (unsigned length = 1; length <= kLongest; ++length) {
    const unsigned end = ends_[length - 1] + (unsigned{counts[length]} << (kLongest - length));
    if (end > 1U << kLongest) return false;
    ends_[length] = static_cast<uint16_t>(end);
    first_symbol_[length + 1] = first_symbol_[length] + counts[length];
  }
  auto next = first_symbol_;
  for (size_t symbol = 0; symbol < symbols; ++symbol) {
    if (lengths[symbol] > 0) symbols_[next[lengths[symbol]]++] = static_cast<uint16_t>(symbol);
  }
  return true;
}

}  // namespace tallyseq::deflate
