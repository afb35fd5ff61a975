#include "core/io/crc32.hpp"

#include <libdeflate.h>

#include <array>

#include "core/processor.hpp"

#ifdef TALLYSEQ_X86_64
#include <immintrin.h>
#endif

namespace tallyseq {
namespace {

#ifdef TALLYSEQ_X86_64

constexpr size_t kVectorBytes = 32;
constexpr size_t kStride = 8 * kVectorBytes;

// x^exponent modulo the CRC's polynomial, with its bits reflected as the CRC's are.
constexpr int64_t power_of_x(size_t exponent) {
  uint32_t power = 0x80000000U;
  for (; exponent > 0; --exponent) power = power >> 1U ^ ((power & 1U) != 0 ? 0xedb88320U : 0U);
  return power;
}

// A CRC is a remainder, so 16 bytes can be moved kStride bytes on by multiplying them by a power of
// x and adding them there (Gopal et al. 2009). What is left at the end has the same remainder.
// libdeflate multiplies such wide vectors itself only from version 1.20.
// NOLINTBEGIN(portability-simd-intrinsics): chosen at run time
[[gnu::target("avx2,vpclmulqdq")]] uint32_t crc32_by_folding(Bytes bytes) {
  constexpr int64_t kForLowHalf = power_of_x(kStride * 8 + 31);
  constexpr int64_t kForHighHalf = power_of_x(kStride * 8 - 33);
  const __m256i factors = _mm256_set_epi64x(kForHighHalf, kForLowHalf, kForHighHalf, kForLowHalf);

  alignas(kVectorBytes) std::array<char, kStride> folded{};
  bytes.copy(folded.data(), kStride);
  // The CRC starts from all ones.
  store(folded.data(), ~load<uint32_t>(folded.data()));
  for (bytes.remove_prefix(kStride); bytes.size() >= kStride; bytes.remove_prefix(kStride)) {
    for (size_t at = 0; at < kStride; at += kVectorBytes) {
      auto* sum = reinterpret_cast<__m256i*>(folded.data() + at);
      *sum = _mm256_clmulepi64_epi128(*sum, factors, 0x00) ^
             _mm256_clmulepi64_epi128(*sum, factors, 0x11) ^
             _mm256_loadu_si256(reinterpret_cast<const __m256i*>(bytes.data() + at));
    }
  }
  return libdeflate_crc32(libdeflate_crc32(UINT32_MAX, folded.data(), kStride), bytes.data(),
                          bytes.size());
}
// NOLINTEND(portability-simd-intrinsics)

#endif

}  // namespace

uint32_t crc32_of(Bytes bytes) {
#ifdef TALLYSEQ_X86_64
  static const bool can_fold =
      has_avx2() && static_cast<bool>(__builtin_cpu_supports("vpclmulqdq"));
  if (can_fold && bytes.size() >= kStride) return crc32_by_folding(bytes);
#endif
  return libdeflate_crc32(0, bytes.data(), bytes.size());
}

}  // namespace tallyseq
