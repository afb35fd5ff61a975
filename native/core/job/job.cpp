#include "core/job/job.hpp"

#include <sys/stat.h>

#include <condition_variable>
#include <ctime>
#include <list>
#include <system_error>
#include <thread>

#include "core/io/bgzf_source.hpp"
#include "core/job/allowance.hpp"
#include "core/job/file_pass.hpp"

namespace tallyseq {
namespace {

double thread_cpu_seconds() {
  timespec time{};
  ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + static_cast<double>(time.tv_nsec) * 1e-9;
}

// So that a truncated last file is found before the others have been counted.
void check_endings(const JobRequest& request) {
  EndMarkerPolicy end_marker(request.reading.ignore_missing_eof);
  for (const FileRequest& file : request.files) {
    // Opening and closing a named pipe would end its writer.
    struct stat status {};
    if (::stat(file.path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) continue;
    try {
      check_bgzf_ending(File::open_input(file.path), end_marker);
    } catch (const Error& error) {
      throw error.at(file.label);
    }
  }
}

// Threads that have a file each never wait for one another, so a thread starts a new file while it
// can, and otherwise helps with the file that has the fewest threads.
class Scheduler {
 public:
  Scheduler(const JobRequest& request, RunState& state, const ResultSink& sink)
      : request_(request),
        state_(state),
        sink_(sink),
        indexes_(request, state),
        allowance_(request),
        budget_(allowance_.waiting_bytes),
        workspace_{state, budget_, shared_, request.temporary_directory} {}

  [[nodiscard]] size_t threads() const { return allowance_.threads; }

  void run_thread() noexcept {
    const double cpu_at_start = thread_cpu_seconds();
    const FileRequest* current = nullptr;
    try {
      while (OpenFile* file = join_file()) {
        current = &request_.files[file->index];
        work_on(*file);
      }
    } catch (...) {
      fail(current != nullptr ? current_error().at(current->label) : current_error());
    }
    const std::lock_guard lock(mutex_);
    cpu_seconds_ += thread_cpu_seconds() - cpu_at_start;
  }

  // Once every thread has returned.
  [[nodiscard]] double outcome() const {
    if (failure_) throw Error(*failure_);
    return cpu_seconds_;
  }

 private:
  struct OpenFile {
    size_t index;
    unsigned threads = 1;
    // Null while its first thread reads the header.
    std::unique_ptr<FilePass> pass = nullptr;
    bool has_batches_left = true;
  };

  OpenFile* join_file() {
    std::unique_lock lock(mutex_);
    for (;; changed_.wait_for(lock, RunState::kStopLatency)) {
      state_.throw_if_stopped();
      const bool any_unopened = next_file_ < request_.files.size();
      if (any_unopened && open_.size() < allowance_.open_files) {
        return &open_.emplace_back(OpenFile{next_file_++});
      }
      OpenFile* neediest = nullptr;
      bool any_opening = false;
      for (OpenFile& file : open_) {
        any_opening = any_opening || !file.pass;
        if (!file.pass || !file.has_batches_left) continue;
        if (neediest == nullptr || file.threads < neediest->threads) neediest = &file;
      }
      if (neediest != nullptr) ++neediest->threads;
      if (neediest != nullptr || (!any_unopened && !any_opening)) return neediest;
    }
  }

  void work_on(OpenFile& file) {
    if (!file.pass) {
      ReaderOptions reading = request_.reading;
      reading.cram_threads = allowance_.cram_threads;
      auto pass = std::make_unique<FilePass>(file.index, request_, indexes_, reading, workspace_);
      update([&] { file.pass = std::move(pass); });
    }
    file.pass->work();

    bool is_last_thread = false;
    update([&] {
      file.has_batches_left = false;
      is_last_thread = --file.threads == 0;
    });
    if (!is_last_thread) return;
    sink_(file.pass->finish());
    std::unique_ptr<FilePass> freed_outside_lock;
    update([&] {
      freed_outside_lock = std::move(file.pass);
      open_.remove_if([&](const OpenFile& other) { return &other == &file; });
    });
  }

  // The first failure is the cause; it stops the other threads, whose failures are its echo.
  void fail(const Error& error) {
    update([&] {
      if (!failure_) failure_ = error;
      state_.stop();
    });
  }

  template <class Change>
  void update(const Change& change) {
    const std::lock_guard lock(mutex_);
    change();
    changed_.notify_all();
  }

  const JobRequest& request_;
  RunState& state_;
  const ResultSink& sink_;
  const IndexSet indexes_;
  // Measured once the indexes have taken their memory.
  const Allowance allowance_;
  MemoryBudget budget_;
  SharedParts shared_;
  const Workspace workspace_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<OpenFile> open_;
  size_t next_file_ = 0;
  std::optional<Error> failure_;
  double cpu_seconds_ = 0;
};

}  // namespace

double run_job(const JobRequest& request, RunState& state, const ResultSink& sink) {
  check_endings(request);
  Scheduler scheduler(request, state, sink);
  std::vector<std::thread> helpers;
  helpers.reserve(scheduler.threads());
  try {
    while (helpers.size() + 1 < scheduler.threads()) {
      helpers.emplace_back([&] { scheduler.run_thread(); });
    }
  } catch (const std::exception&) {
    // The system allows no more threads. Fewer give the same result.
  }
  scheduler.run_thread();
  for (std::thread& helper : helpers) helper.join();
  return scheduler.outcome();
}

}  // namespace tallyseq
