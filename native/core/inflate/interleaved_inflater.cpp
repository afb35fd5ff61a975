#include "core/inflate/interleaved_inflater.hpp"

namespace tallyseq::deflate {
namespace {

using Piece [[gnu::vector_size(16)]] = char;
constexpr size_t kQuickCopy = BlockCodes::kLongestQuickMatch;

uint64_t bits_in(const Stream& stream) { return uint64_t{stream.compressed.size()} * 8; }

inline void copy_quickly(char* to, const char* from) {
  for (size_t at = 0; at < kQuickCopy; at += sizeof(Piece)) store(to + at, load<Piece>(from + at));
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

// Decodes a literal if one comes next, and then a literal or a match, with one branch that is
// rarely taken. It always writes a literal and always copies a match; what was not meant is
// overwritten by the next step. False if the second symbol needs a careful step.
[[gnu::always_inline]] inline bool InterleavedInflater::try_quick_step(const Lane& lane,
                                                                       Place& place) {
  if (place.bit >= lane.quick_end.bit || place.output >= lane.quick_end.output) return false;
  const BlockCodes& codes = lane.codes;
  uint64_t bits = BitInput{lane.input, place.bit}.peek();

  const BlockCodes::Symbol& first = codes.symbols[bits % codes.symbols.size()];
  const uint64_t first_bits = first.bits_if_literal;
  *place.output = static_cast<char>(first.literal);
  place.output += first_bits != 0 ? 1 : 0;
  place.bit += first_bits;
  bits >>= first_bits;

  const BlockCodes::Symbol& second = codes.symbols[bits % codes.symbols.size()];
  const uint64_t second_bits = second.bits;
  const auto length = static_cast<uint64_t>(int64_t{second.match_length});
  const auto literal = static_cast<char>(second.literal);
  bits >>= second_bits;
  const BlockCodes::Distance& range = codes.distances[bits % codes.distances.size()];
  const uint64_t distance_bits = range.bits_with_extra;
  const uint64_t distance = range.base + (bits >> range.bits & range.extra_mask);
  // Absent from either table, or a match that overlaps its own output.
  if (__builtin_expect(static_cast<long>(length > distance), 0) != 0) return false;

  copy_quickly(place.output, place.output - distance);
  place.output[length] = literal;
  const uint64_t is_literal = length == 0 ? 1 : 0;
  place.output += length + is_literal;
  place.bit += second_bits + (distance_bits & (is_literal - 1));
  return true;
}

// False once the lane is idle.
[[gnu::always_inline]] inline bool InterleavedInflater::step(Lane& lane, Place& place) {
  if (try_quick_step(lane, place)) return true;
  lane.place = place;
  take_careful_step(lane);
  place = lane.place;
  return !lane.is_idle();
}

[[gnu::noinline]] void InterleavedInflater::take_careful_step(Lane& lane) {
  if (!decode_symbol(lane)) start_next_stream(lane);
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
  copy_match(place.output, length, range.base + (take(range.bits_with_extra) >> range.bits), room);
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
    // A quick step writes a literal, a whole copy and another literal, and must spare the next
    // stream.
    lane.quick_end = {bits_in(stream), stream.output + stream.output_size - (kQuickCopy + 2)};
    if (start_block(lane)) return;
  }
  lane.stream = nullptr;
}

template <class... Lanes>
void InterleavedInflater::run_until_one_is_idle(Lanes&... lanes) {
  if ((lanes.is_idle() || ...)) return;
  // Taken by value, so that the compiler knows that writing the output cannot change them.
  [&](auto... places) {
    while ((step(lanes, places) && ...)) {
    }
    ((lanes.place = places), ...);
  }(lanes.place...);
}

void InterleavedInflater::inflate(std::vector<Stream>& streams) {
  next_stream_ = streams.data();
  end_of_streams_ = streams.data() + streams.size();
  for (Lane& lane : lanes_) start_next_stream(lane);
  run_until_one_is_idle(lanes_[0], lanes_[1], lanes_[2]);
  for (size_t lane = 0; lane < lanes_.size(); ++lane) {
    run_until_one_is_idle(lanes_[lane], lanes_[(lane + 1) % lanes_.size()]);
  }
  for (Lane& lane : lanes_) run_until_one_is_idle(lane);
}

}  // namespace tallyseq::deflate
