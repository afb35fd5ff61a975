#pragma once

#include <cstdint>

#include "core/io/bytes.hpp"

namespace tallyseq {

// gzip's CRC-32. Where the processor multiplies 512 bits without carries, which is found out at run
// time, it is several times as fast as that of libdeflate before 1.20.
uint32_t crc32_of(Bytes bytes);

}  // namespace tallyseq
