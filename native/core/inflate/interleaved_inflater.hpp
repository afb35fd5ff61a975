#pragma once

#include <array>
#include <utility>
#include <vector>

#include "core/inflate/block_codes.hpp"

namespace tallyseq::deflate {

// One DEFLATE stream and the place for its content, whose size is known.
struct Stream {
  // 8 bytes after it must be readable.
  Bytes compressed;
  // kLongestDistance bytes before it must be readable.
  char* output;
  size_t output_size;
  // Set if the stream was decoded to its end and filled the output exactly.
  bool inflated = false;
};

// Inflates up to six streams at once on one core, which on BAM is much quicker than libdeflate.
//
// An ordinary decoder spends its time on two things: waiting for each table look-up before it can
// start the next, and mispredicting whether a literal or a match comes next, which in BAM is close
// to random. Here a literal and a match take the same instructions, and the look-ups of
// independent streams overlap.
//
// It is a shortcut, not a judge. It gives up on stored and fixed blocks and on anything invalid,
// and it does not notice a match from before the stream's start. So the caller verifies a checksum,
// and gives whatever fails to libdeflate.
class InterleavedInflater {
 public:
  void inflate(std::vector<Stream>& streams);

 private:
  static constexpr size_t kMostLanes = 6;

  // What changes with every symbol. It is kept apart so that it can live in registers.
  struct Place {
    uint64_t bit;
    char* output;
  };

  struct Lane {
    BlockCodes codes;
    // Null when there is nothing left for this lane.
    Stream* stream = nullptr;
    Place place{};
    // A quick step that starts before this stays within the stream's input and output.
    char* quick_end = nullptr;
    const char* input = nullptr;
    bool in_last_block = false;

    [[nodiscard]] bool is_idle() const { return stream == nullptr; }
  };

  static uint64_t start_quick_step(const Lane& lane, Place& place);
  static bool finish_quick_step(const Lane& lane, Place& place, uint64_t bits);
  bool finish_step(Lane& lane, Place& place, uint64_t bits);
  void take_careful_steps(Lane& lane);
  static bool decode_symbol(Lane& lane);
  static bool end_block(Lane& lane);
  static bool start_block(Lane& lane);
  void start_next_stream(Lane& lane);

  template <size_t... kLanes>
  void run(std::index_sequence<kLanes...> lanes);

  std::array<Lane, kMostLanes> lanes_;
  Stream* next_stream_ = nullptr;
  Stream* end_of_streams_ = nullptr;
};

}  // namespace tallyseq::deflate
