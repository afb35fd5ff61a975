// Runs a command and writes what it cost as JSON: measure REPORT_FILE PROGRAM [ARGUMENT...]
// Node cannot ask for a child's CPU time, and a child of Node would inherit Node's peak memory.
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <fstream>
#include <iostream>

namespace {

constexpr int kCannotRun = 127;
constexpr int kKilledBySignal = 128;
#ifdef __APPLE__
constexpr long kBytesPerRssUnit = 1;
#else
constexpr long kBytesPerRssUnit = 1024;
#endif

double toSeconds(const timeval& time) {
  const auto total = std::chrono::seconds(time.tv_sec) + std::chrono::microseconds(time.tv_usec);
  return std::chrono::duration<double>(total).count();
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 3) {
    std::cerr << "usage: measure REPORT_FILE PROGRAM [ARGUMENT...]\n";
    return kCannotRun;
  }
  const auto start = std::chrono::steady_clock::now();
  const pid_t child = fork();
  if (child == 0) {
    execvp(argv[2], &argv[2]);
    std::perror(argv[2]);
    _exit(kCannotRun);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
    std::perror("measure");
    return kCannotRun;
  }
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - start;

  std::ofstream report(argv[1]);
  report << "{\"wallSeconds\":" << wall.count()
         << ",\"cpuSeconds\":" << toSeconds(usage.ru_utime) + toSeconds(usage.ru_stime)
         << ",\"peakBytes\":" << usage.ru_maxrss * kBytesPerRssUnit << "}\n";
  return WIFEXITED(status) ? WEXITSTATUS(status) : kKilledBySignal + WTERMSIG(status);
}
