#pragma once

#include <cstdlib>
#include <type_traits>

// The addon is built for any processor of its kind, and picks newer instructions as it runs.
#if defined(__x86_64__) && (defined(__clang__) || __GNUC__ >= 8)
#define TALLYSEQ_X86_64
#endif

namespace tallyseq {

template <size_t kBytes>
using VectorSize = std::integral_constant<size_t, kBytes>;

#ifdef TALLYSEQ_X86_64

// True of Intel's processors since 2013 and AMD's since 2015. TALLYSEQ_PLAIN_CPU lets tests and
// benchmarks run the code that the others get.
inline bool has_avx2() {
  // NOLINTNEXTLINE(concurrency-mt-unsafe): read once, and nothing here sets variables
  static const bool answer = std::getenv("TALLYSEQ_PLAIN_CPU") == nullptr &&
                             static_cast<bool>(__builtin_cpu_supports("avx2")) &&
                             static_cast<bool>(__builtin_cpu_supports("bmi")) &&
                             static_cast<bool>(__builtin_cpu_supports("bmi2"));
  return answer;
}

template <class Work>
[[gnu::target("avx2,bmi,bmi2"), gnu::flatten]] auto run_with_avx2(const Work& work) {
  return work(VectorSize<32>());
}

#endif

// Compiles `work`, and all that can be inlined into it, for both kinds of processor. It is told
// the size of their vectors.
template <class Work>
auto run_with_best_instructions(const Work& work) {
#ifdef TALLYSEQ_X86_64
  if (has_avx2()) return run_with_avx2(work);
#endif
  return work(VectorSize<16>());
}

}  // namespace tallyseq
