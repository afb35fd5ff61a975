#include "core/job/allowance.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "core/io/file.hpp"
#include "core/limits.hpp"

namespace tallyseq {
namespace {

size_t limit_on(int resource) {
  rlimit limit{};
  return ::getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? limit.rlim_cur
                                                                               : SIZE_MAX;
}

size_t free_address_space() {
  const size_t limit = limit_on(RLIMIT_AS);
  if (limit == SIZE_MAX || ::access("/proc/self/statm", R_OK) != 0) return limit;
  // The file starts with the pages that are in use.
  std::string text(32, '\0');
  File::open_input("/proc/self/statm").read_at(0, text.data(), text.size());
  return limit - std::min<size_t>(limit, std::stoull(text) * ::sysconf(_SC_PAGESIZE));
}

size_t address_space_per_thread() {
  // glibc reserves this for each thread's allocations, however little they need.
  constexpr size_t kArena = 64 * kMebibyte;
  size_t stack = 0;
  pthread_attr_t defaults;
  ::pthread_attr_init(&defaults);
  ::pthread_attr_getstacksize(&defaults, &stack);
  ::pthread_attr_destroy(&defaults);
  return kArena + stack;
}

size_t free_descriptors(size_t enough) {
  const size_t limit = limit_on(RLIMIT_NOFILE);
  size_t found = 0;
  for (size_t descriptor = 0; descriptor < limit && found < enough; ++descriptor) {
    found += ::fcntl(static_cast<int>(descriptor), F_GETFD) < 0 ? 1 : 0;
  }
  return found;
}

size_t descriptors_per_file(const JobRequest& request) {
  // The file, CRAM's pipe and reference, and one to spare for the rest of the program.
  constexpr size_t kForReading = 6;
  size_t most = 0;
  for (const FileRequest& file : request.files) {
    // Each route may spill waiting mates, and each consumer may have a file open.
    size_t needed = 0;
    for (const RouteRequest& route : file.routes) needed += 1 + route.consumers.size();
    most = std::max(most, needed);
  }
  return kForReading + most;
}

}  // namespace

Allowance::Allowance(const JobRequest& request) {
  // More files at once would only add seeks, descriptors and waiting mates.
  constexpr size_t kMostOpenFiles = 8;
  // Half of the free address space is for threads, and a quarter for waiting mates.
  const size_t space = free_address_space();
  waiting_bytes = std::min(request.max_waiting_bytes, space / 4);
  size_t spare_threads = space / 2 / address_space_per_thread();
  const auto take_threads = [&](size_t wanted) {
    const size_t taken = std::min(wanted, spare_threads);
    spare_threads -= taken;
    return taken;
  };
  threads = 1 + take_threads(request.threads - 1);

  const size_t each = descriptors_per_file(request);
  const size_t files = std::max<size_t>(1, free_descriptors(kMostOpenFiles * each) / each);
  // Any file may turn out to be CRAM, which takes a thread of its own.
  open_files = 1 + take_threads(files - 1);
  cram_threads = static_cast<unsigned>(take_threads(threads) / request.files.size());
}

}  // namespace tallyseq
