#pragma once

#include "core/io/bytes.hpp"

// BGZF, from section 4.1 of the SAM specification: gzip members that state their own size.
namespace tallyseq::bgzf {

constexpr size_t kHeaderSize = 18;
constexpr size_t kTrailerSize = 8;
constexpr size_t kMaxBlockSize = 65536;

// An empty block. It ends every complete file, and any block's header differs only in the size.
constexpr Bytes kEndOfFile{
    "\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0", 28};

inline bool starts_with_header(Bytes bytes) {
  return bytes.size() >= kHeaderSize && bytes.substr(0, 4) == kEndOfFile.substr(0, 4) &&
         bytes.substr(10, 6) == kEndOfFile.substr(10, 6);
}

// The size of the block that `bytes` starts with, or 0 if they do not start with a valid header.
inline size_t block_size(Bytes bytes) {
  if (!starts_with_header(bytes)) return 0;
  const size_t size = size_t{load<uint16_t>(bytes.data() + kHeaderSize - 2)} + 1;
  return size >= kHeaderSize + kTrailerSize ? size : 0;
}

inline uint32_t checksum(Bytes block) {
  return load<uint32_t>(block.data() + block.size() - kTrailerSize);
}

inline size_t inflated_size(Bytes block) { return load<uint32_t>(block.data() + block.size() - 4); }

}  // namespace tallyseq::bgzf
