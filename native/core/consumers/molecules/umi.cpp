#include "core/consumers/molecules/umi.hpp"

#include <array>
#include <functional>

namespace tallyseq {
namespace {

// Bit 0 of a code goes to `low`, bit 1 to `high` and bit 2 to `not_base`.
constexpr uint8_t kUnknownBase = 4;
constexpr uint8_t kEndMark = 5;
constexpr uint8_t kJoint = 6;
constexpr uint8_t kForeign = 8;

constexpr std::array<uint8_t, 256> kCodes = [] {
  std::array<uint8_t, 256> codes{};
  for (uint8_t& code : codes) code = kForeign;
  for (uint8_t code = 0; code <= kUnknownBase; ++code) {
    codes[static_cast<uint8_t>("ACGTN"[code])] = codes[static_cast<uint8_t>("acgtn"[code])] = code;
  }
  // Illumina's converter writes r before a part that it has reversed.
  codes['-'] = codes['+'] = codes['_'] = codes['r'] = kJoint;
  return codes;
}();

uint8_t code_of(char letter) { return kCodes[static_cast<uint8_t>(letter)]; }

// A code's bits, spread over the halves of two words, so that two shifts add a letter.
struct Spread {
  uint64_t low_and_high;
  uint64_t not_base_and_foreign;

  static constexpr Spread of(uint64_t code) {
    return {(code & 1U) | (code & 2U) << 31U, (code & 4U) >> 2U | (code & kForeign) << 29U};
  }
};

constexpr std::array<Spread, 256> kSpreads = [] {
  std::array<Spread, 256> spreads{};
  for (size_t letter = 0; letter < spreads.size(); ++letter)
    spreads[letter] = Spread::of(kCodes[letter]);
  return spreads;
}();

}  // namespace

std::optional<Umi> Umi::of_sequence(Bytes text) {
  if (text.size() > kMostLetters) return std::nullopt;
  auto [bases, others] = Spread::of(kEndMark);
  for (const char letter : text) {
    const Spread& spread = kSpreads[static_cast<uint8_t>(letter)];
    bases = 2 * bases + spread.low_and_high;
    others = 2 * others + spread.not_base_and_foreign;
  }
  if (others > UINT32_MAX) return std::nullopt;
  return Umi{static_cast<uint32_t>(bases), static_cast<uint32_t>(bases >> 32U),
             static_cast<uint32_t>(others)};
}

Umi Umi::of_hash(Bytes text) {
  const uint64_t hash = std::hash<Bytes>{}(text);
  return {static_cast<uint32_t>(hash), static_cast<uint32_t>(hash >> 32U), UINT32_MAX};
}

bool is_sequence(Bytes text) {
  return std::none_of(text.begin(), text.end(), [](char c) { return code_of(c) == kForeign; }) &&
         std::any_of(text.begin(), text.end(), [](char c) { return code_of(c) < kUnknownBase; });
}

}  // namespace tallyseq
