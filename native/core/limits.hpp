#pragma once

#include <cstddef>
#include <cstdint>
#include <string>

#include "core/error.hpp"

namespace tallyseq {

// Far above real use; they keep a corrupt length or a compression bomb from exhausting memory.
// docs/alignments.md states them.
constexpr size_t kMebibyte = size_t{1} << 20U;
constexpr size_t kMaxHeaderBytes = 256 * kMebibyte;
constexpr size_t kMaxRecordBytes = 128 * kMebibyte;
constexpr size_t kMaxContigs = 10'000'000;
// Leaves room to add extensions and shifts and still be exact in a JavaScript number.
constexpr int64_t kMaxPosition = int64_t{1} << 48U;

[[noreturn]] inline void throw_too_large(const std::string& what, size_t limit) {
  throw Error(ErrorCode::LimitExceeded,
              what + " is larger than the limit of " + std::to_string(limit / kMebibyte) +
                  " MiB. Check that this is an intact SAM, BAM or CRAM file.");
}

}  // namespace tallyseq
