#pragma once

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace tallyseq {

// glibc keeps what large tables leave behind, which would take the process far past its budget.
inline void return_freed_memory([[maybe_unused]] size_t freed_bytes) {
#ifdef __GLIBC__
  constexpr size_t kWorthReturning = size_t{1} << 20U;
  if (freed_bytes >= kWorthReturning) ::malloc_trim(0);
#endif
}

}  // namespace tallyseq
