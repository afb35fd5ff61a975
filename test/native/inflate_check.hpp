#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/inflate/interleaved_inflater.hpp"

namespace tallyseq::test {

struct Packed {
  std::string bytes;
  size_t plain_size;
};

// Inflates into adjoining outputs, with exactly the margins that the inflater asks for, so that a
// sanitizer sees any step beyond them. A stream that it gave up on has no result.
inline std::vector<std::optional<std::string>> inflate_interleaved(
    const std::vector<Packed>& packed) {
  size_t total = deflate::kLongestDistance;
  for (const Packed& each : packed) total += each.plain_size;
  std::vector<char> output(total);
  std::vector<std::vector<char>> inputs;
  std::vector<deflate::Stream> streams;
  inputs.reserve(packed.size());
  streams.reserve(packed.size());
  char* next = output.data() + deflate::kLongestDistance;
  for (const Packed& each : packed) {
    std::vector<char>& input = inputs.emplace_back(each.bytes.size() + 8);
    each.bytes.copy(input.data(), each.bytes.size());
    streams.push_back({{input.data(), each.bytes.size()}, next, each.plain_size});
    next += each.plain_size;
  }
  std::make_unique<deflate::InterleavedInflater>()->inflate(streams);

  std::vector<std::optional<std::string>> results(streams.size());
  for (size_t index = 0; index < streams.size(); ++index) {
    if (streams[index].inflated)
      results[index].emplace(streams[index].output, streams[index].output_size);
  }
  return results;
}

}  // namespace tallyseq::test
