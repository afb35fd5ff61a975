#include "core/inflate/interleaved_inflater.hpp"

#include <functional>

#include "core/processor.hpp"

namespace tallyseq::deflate {
namespace {

using Piece [[gnu::vector_size(16)]] = char;
constexpr size_t kQuickCopy = BlockCodes::kLongestQuickMatch;

uint64_t bits_in(const Stream& stream) { return uint64_t{stream.compressed.size()} * 8; }

inline void copy_quickly(char* to, const char* from) {
  static_assert(kQuickCopy == 3 * sizeof(Piece));
  // A load that came after a store would wait for it if the two overlapped.
  const auto first = load<Piece>(from);
  const auto second = load<Piece>(from + sizeof(Piece));
  const auto third = load<Piece>(from + 2 * sizeof(Piece));
  store(to, first);
  store(to + sizeof(Piece), second);
  store(to + 2 * sizeof(Piece), third);
}

// `room` is how much may be written, which is at least `length`.
void copy_match(char* output, size_t length, size_t distance, size_t room) {
  const char* from = output - distance;
  if (length + sizeof(Piece) > room || (distance > 1 && distance < sizeof(Piece))) {
    for (; length > 0; --length) *output++ = *from++;
  } else if (distance == 1) {
    const Piece run = Piece{} + *from;
    for (size_t at = 0; at < length; at += sizeof(Piece)) store(output + at, run);
  } else {
    for (size_t at = 0; at < length; at += sizeof(Piece))
      store(output + at, load<Piece>(from + at));
  }
}

}  // namespace

// A quick step decodes a literal if one comes next, and then a literal or a match, with branches
// that are rarely taken. It always writes a literal and always copies a match; what was not meant
// is overwritten by the next step. This first half returns the bits for the second.
[[gnu::always_inline]] inline uint64_t InterleavedInflater::start_quick_step(const Lane& lane,
                                                                             Place& place) {
  const uint64_t bits = BitInput{lane.input, place.bit}.peek();
  const BlockCodes::Symbol& symbol = lane.codes.symbols[bits % lane.codes.symbols.size()];
  const uint64_t symbol_bits = symbol.bits_if_literal;
  *place.output = static_cast<char>(symbol.literal);
  place.output += symbol_bits != 0 ? 1 : 0;
  place.bit += symbol_bits;
  return bits >> symbol_bits;
}

// False if the next symbol needs a careful step.
[[gnu::always_inline]] inline bool InterleavedInflater::finish_quick_step(const Lane& lane,
                                                                          Place& place,
                                                                          uint64_t bits) {
  const BlockCodes& codes = lane.codes;
  const BlockCodes::Symbol& symbol = codes.symbols[bits % codes.symbols.size()];
  const uint64_t symbol_bits = symbol.bits;
  const auto length = static_cast<uint64_t>(int64_t{symbol.match_length});
  const auto literal = static_cast<char>(symbol.literal);
  bits >>= symbol_bits;
  const BlockCodes::Distance& range = codes.distances[bits % codes.distances.size()];
  const uint64_t distance_bits = range.bits_with_extra;
  const uint64_t distance = range.value(bits);
  // Absent from either table, or a match that overlaps its own output.
  if (__builtin_expect(static_cast<long>(length > distance), 0) != 0) return false;

  copy_quickly(place.output, place.output - distance);
  place.output[length] = literal;
  const uint64_t is_literal = length == 0 ? 1 : 0;
  place.output += length + is_literal;
  place.bit += symbol_bits + (distance_bits & (is_literal - 1));
  return place.output < lane.quick_end;
}

// False once the lane is idle.
[[gnu::always_inline]] inline bool InterleavedInflater::finish_step(Lane& lane, Place& place,
                                                                    uint64_t bits) {
  if (__builtin_expect(static_cast<long>(finish_quick_step(lane, place, bits)), 1) != 0)
    return true;
  lane.place = place;
  take_careful_steps(lane);
  place = lane.place;
  return !lane.is_idle();
}

// Takes at least one, and ends where a quick step is safe or the lane is idle.
[[gnu::noinline]] void InterleavedInflater::take_careful_steps(Lane& lane) {
  // A quick step takes no more bits than this for each byte, so one bound serves both sides.
  constexpr int64_t kMostBitsPerByte = BlockCodes::kSymbolBits;
  // It writes a literal, a whole copy and another literal, and must spare the next stream.
  constexpr int64_t kMostWritten = kQuickCopy + 2;
  for (;;) {
    if (lane.is_idle() || !decode_symbol(lane)) start_next_stream(lane);
    if (lane.is_idle()) return;
    const Stream& stream = *lane.stream;
    const auto bits_left = static_cast<int64_t>(bits_in(stream) - lane.place.bit);
    const int64_t room = stream.output + stream.output_size - lane.place.output;
    const int64_t quick_bytes = std::min(room - kMostWritten, bits_left / kMostBitsPerByte);
    if (quick_bytes <= 0) continue;
    lane.quick_end = lane.place.output + quick_bytes;
    return;
  }
}

// Decodes any one symbol, checking every bound. False if the stream has ended, well or badly.
bool InterleavedInflater::decode_symbol(Lane& lane) {
  const Stream& stream = *lane.stream;
  Place& place = lane.place;
  if (place.bit >= bits_in(stream)) return false;
  const auto room = static_cast<size_t>(stream.output + stream.output_size - place.output);
  uint64_t bits = BitInput{lane.input, place.bit}.peek();
  const auto take = [&](unsigned count) {
    place.bit += count;
    return low_bits(std::exchange(bits, bits >> count), count);
  };

  // The tables mostly have the answer, since most careful steps are matches that overlap.
  const BlockCodes& codes = lane.codes;
  const BlockCodes::Symbol& known = codes.symbols[bits % codes.symbols.size()];
  size_t length = 0;
  if (known.match_length > 0) {
    take(known.bits);
    length = static_cast<size_t>(known.match_length);
  } else {
    const auto [symbol, symbol_bits] = codes.symbol_code.decode(bits);
    take(symbol_bits);
    if (symbol_bits == 0) return false;
    if (symbol == kEndOfBlock) return end_block(lane);
    if (symbol < kEndOfBlock) {
      if (room > 0) *place.output++ = static_cast<char>(symbol);
      return room > 0;
    }
    const Range lengths = length_range(symbol);
    length = lengths.base + take(lengths.extra_bits);
  }

  BlockCodes::Distance range = codes.distances[bits % codes.distances.size()];
  if (range.base == 0) {
    const auto [symbol, symbol_bits] = codes.distance_code.decode(bits);
    if (symbol_bits == 0) return false;
    range = BlockCodes::Distance::of(symbol, symbol_bits);
  }
  if (length > room) return false;
  copy_match(place.output, length, range.value(take(range.bits_with_extra)), room);
  place.output += length;
  return true;
}

bool InterleavedInflater::end_block(Lane& lane) {
  if (!lane.in_last_block) return start_block(lane);
  Stream& stream = *lane.stream;
  stream.inflated = lane.place.output == stream.output + stream.output_size &&
                    (lane.place.bit + 7) / 8 == stream.compressed.size();
  return false;
}

bool InterleavedInflater::start_block(Lane& lane) {
  constexpr unsigned kDynamicCodes = 2;
  const uint64_t end = bits_in(*lane.stream);
  BitInput input{lane.input, lane.place.bit};
  if (input.position + 3 >= end) return false;
  lane.in_last_block = input.take(1) != 0;
  if (input.take(2) != kDynamicCodes || !lane.codes.read(input, end)) return false;
  lane.place.bit = input.position;
  return true;
}

void InterleavedInflater::start_next_stream(Lane& lane) {
  while (next_stream_ != end_of_streams_) {
    lane.stream = next_stream_++;
    const Stream& stream = *lane.stream;
    lane.input = stream.compressed.data();
    lane.place = {0, stream.output};
    if (start_block(lane)) return;
  }
  lane.stream = nullptr;
}

// Runs these lanes until one is idle, and then goes on with one fewer.
template <size_t... kLanes>
[[gnu::always_inline]] inline void InterleavedInflater::run(std::index_sequence<kLanes...> lanes) {
  if (!(lanes_[kLanes].is_idle() || ...)) {
    // Copied, so that the compiler knows that writing the output cannot change them.
    std::array places{lanes_[kLanes].place...};
    for (bool all_are_busy = true; all_are_busy;) {
      // Whole steps one after another are too long for the processor to overlap more than two.
      const std::array bits{start_quick_step(lanes_[kLanes], places[kLanes])...};
      ((all_are_busy &= finish_step(lanes_[kLanes], places[kLanes], bits[kLanes])), ...);
    }
    ((lanes_[kLanes].place = places[kLanes]), ...);
  }
  if constexpr (constexpr size_t kLast = lanes.size() - 1; kLast > 0) {
    auto* const idle = std::find_if(lanes_.begin(), lanes_.end(), std::mem_fn(&Lane::is_idle));
    if (!lanes_[kLast].is_idle()) std::swap(*idle, lanes_[kLast]);
    run(std::make_index_sequence<kLast>());
  }
}

void InterleavedInflater::inflate(std::vector<Stream>& streams) {
  if (streams.empty()) return;
  next_stream_ = streams.data();
  end_of_streams_ = streams.data() + streams.size();
  // Streams are of much the same length, so eight go as four and four rather than six and two.
  const size_t turns = (streams.size() + kMostLanes - 1) / kMostLanes;
  for (size_t lane = 0; lane * turns < streams.size(); ++lane) take_careful_steps(lanes_[lane]);
  run_with_best_instructions(
      [&](auto /*vector_size*/) { run(std::make_index_sequence<kMostLanes>()); });
}

}  // namespace tallyseq::deflate
