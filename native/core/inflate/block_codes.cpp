#include "core/inflate/block_codes.hpp"

namespace tallyseq::deflate {
namespace {

// Builds a table that is indexed by the next bits of the stream, one bit at a time: doubling it
// repeats the shorter codewords, and `add` then enters those of the new length.
template <class Entry, size_t kSize, class Add>
void build_table(std::array<Entry, kSize>& table, const Add& add) {
  table[0] = Entry();
  for (unsigned length = 1; size_t{1} << length <= kSize; ++length) {
    const size_t half = size_t{1} << (length - 1);
    std::copy_n(table.begin(), half, table.begin() + half);
    add(length);
  }
}

void build_symbols(BlockCodes& codes) {
  using Symbol = BlockCodes::Symbol;
  struct Match {
    Range range;
    unsigned codeword;
    unsigned length;
  };
  std::array<Match, kLengthSymbols - kEndOfBlock> matches{};
  size_t match_count = 0;

  build_table(codes.symbols, [&](unsigned length) {
    const auto bits = static_cast<uint8_t>(length);
    codes.symbol_code.for_each_of_length(length, [&](unsigned symbol, unsigned codeword) {
      if (symbol < kEndOfBlock) {
        codes.symbols[codeword] = Symbol{bits, bits, static_cast<uint8_t>(symbol), 0};
      } else if (symbol > kEndOfBlock) {
        matches[match_count++] = {length_range(symbol), codeword, length};
      }
    });
    for (size_t index = 0; index < match_count; ++index) {
      const Match& match = matches[index];
      if (match.length + match.range.extra_bits != length) continue;
      for (unsigned extra = 0; extra < 1U << match.range.extra_bits; ++extra) {
        if (match.range.base + extra > BlockCodes::kLongestQuickMatch) break;
        codes.symbols[match.codeword | extra << match.length] =
            Symbol{0, bits, 0, static_cast<int8_t>(match.range.base + extra)};
      }
    }
  });
}

void build_distances(BlockCodes& codes) {
  build_table(codes.distances, [&](unsigned length) {
    codes.distance_code.for_each_of_length(length, [&](unsigned symbol, unsigned codeword) {
      codes.distances[codeword] = BlockCodes::Distance::of(symbol, length);
    });
  });
}

// The codeword lengths are themselves coded, with runs (RFC 1951, section 3.2.7).
bool read_lengths(BitInput& input, uint64_t end, uint8_t* __restrict lengths, unsigned count) {
  constexpr std::array<uint8_t, 19> kOrder{16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                           11, 4,  12, 3, 13, 2, 14, 1, 15};
  constexpr unsigned kRepeatPrevious = 16;
  constexpr std::array<Range, 3> kRuns{{{3, 2}, {3, 3}, {11, 7}}};

  std::array<uint8_t, kOrder.size()> code_lengths{};
  const unsigned listed = input.take(4) + 4;
  if (input.position + uint64_t{listed} * 3 >= end) return false;
  for (unsigned index = 0; index < listed; ++index) {
    code_lengths[kOrder[index]] = static_cast<uint8_t>(input.take(3));
  }
  HuffmanCode code;
  if (!code.assign(code_lengths.data(), code_lengths.size())) return false;
  std::array<HuffmanCode::Decoded, 128> table{};
  build_table(table, [&](unsigned length) {
    code.for_each_of_length(length, [&](unsigned symbol, unsigned codeword) {
      table[codeword] = {symbol, length};
    });
  });

  uint64_t bits = input.peek();
  for (unsigned filled = 0; filled < count;) {
    const auto [symbol, length] = table[bits % table.size()];
    // Read from the old position, so that the read need not wait for the look-up.
    bits = input.peek() >> length;
    input.position += length;
    if (length == 0 || input.position + 7 >= end) return false;
    if (symbol < kRepeatPrevious) {
      lengths[filled++] = static_cast<uint8_t>(symbol);
      continue;
    }
    const Range run = kRuns[symbol - kRepeatPrevious];
    const unsigned repeats = run.base + input.take(run.extra_bits);
    if (repeats > count - filled || (symbol == kRepeatPrevious && filled == 0)) return false;
    std::fill_n(lengths + filled, repeats,
                symbol == kRepeatPrevious ? uint8_t{lengths[filled - 1]} : uint8_t{0});
    filled += repeats;
    bits = input.peek();
  }
  return true;
}

}  // namespace

bool BlockCodes::read(BitInput& input, uint64_t end) {
  constexpr unsigned kCountBits = 14;
  if (input.position + kCountBits >= end) return false;
  const unsigned symbol_count = input.take(5) + kEndOfBlock + 1;
  const unsigned distance_count = input.take(5) + 1;
  std::array<uint8_t, kLengthSymbols + kDistanceSymbols> lengths{};
  if (symbol_count > kLengthSymbols || distance_count > kDistanceSymbols ||
      !read_lengths(input, end, lengths.data(), symbol_count + distance_count) ||
      !symbol_code.assign(lengths.data(), symbol_count) ||
      !distance_code.assign(lengths.data() + symbol_count, distance_count)) {
    return false;
  }
  build_symbols(*this);
  build_distances(*this);
  return true;
}

}  // namespace tallyseq::deflate
