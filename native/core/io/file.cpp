#include "core/io/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>

namespace tallyseq {
namespace {

[[noreturn]] void throw_unreadable() {
  throw Error(ErrorCode::InputUnreadable, "cannot be read (" + describe_errno(errno) +
                                              "). Check the path, its permissions and its disk.");
}

[[noreturn]] void throw_unwritable(const std::string& description) {
  throw Error(ErrorCode::OutputFailed,
              "cannot write " + description + " (" + describe_errno(errno) +
                  "). Check the free space and the permissions there, or choose another folder.");
}

void wait_until_readable(int descriptor, const RunState& state) {
  pollfd watched{descriptor, POLLIN, 0};
  for (;;) {
    state.throw_if_stopped();
    const int ready = ::poll(&watched, 1, static_cast<int>(RunState::kStopLatency.count()));
    if (ready > 0) return;
    if (ready < 0 && errno != EINTR) throw_unreadable();
  }
}

}  // namespace

File File::open_input(const std::string& path) {
  // Standard input may be a socket, which /dev/stdin cannot open.
  const int descriptor = path == "-" || path == "/dev/stdin"
                             ? ::fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                             : ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (descriptor < 0) throw_unreadable();
  return {descriptor, path};
}

File File::open_output(const std::string& path, std::string description) {
  const int descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
  if (descriptor < 0) throw_unwritable(description);
  return {descriptor, std::move(description)};
}

File File::create_temporary(const std::string& directory) {
  std::string description = "a temporary file in " + directory + ", the folder of --tmpDir";
#ifdef O_TMPFILE
  const int unnamed = ::open(directory.c_str(), O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
  if (unnamed >= 0) return {unnamed, std::move(description)};
#endif
  std::string path = directory + "/.tallyseq-XXXXXX";
  const int descriptor = ::mkostemp(path.data(), O_CLOEXEC);
  if (descriptor < 0) throw_unwritable(description);
  ::unlink(path.c_str());
  return {descriptor, std::move(description)};
}

std::pair<File, File> File::create_pipe() {
  std::array<int, 2> ends{};
#ifdef __APPLE__
  if (::pipe(ends.data()) != 0) throw_unreadable();
  for (const int end : ends) ::fcntl(end, F_SETFD, FD_CLOEXEC);
#else
  if (::pipe2(ends.data(), O_CLOEXEC) != 0) throw_unreadable();
  // With the usual 64 kB, the two threads would wake each other all the time. It may be refused.
  ::fcntl(ends[0], F_SETPIPE_SZ, 1 << 20);
#endif
  return {File(ends[0], "a pipe"), File(ends[1], "a pipe")};
}

File::File(File&& other) noexcept
    : descriptor_(std::exchange(other.descriptor_, -1)),
      description_(std::move(other.description_)) {}

File& File::operator=(File&& other) noexcept {
  std::swap(descriptor_, other.descriptor_);
  std::swap(description_, other.description_);
  return *this;
}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::optional<uint64_t> File::seekable_size() const {
  struct stat status {};
  if (::fstat(descriptor_, &status) != 0) throw_unreadable();
  // A redirected file that was partly read already has to go on from there, like a pipe.
  if (!S_ISREG(status.st_mode) || status.st_size == 0 || ::lseek(descriptor_, 0, SEEK_CUR) != 0) {
    return std::nullopt;
  }
  return static_cast<uint64_t>(status.st_size);
}

size_t File::read(char* into, size_t size, const RunState& state) const {
  size_t filled = 0;
  while (filled < size) {
    wait_until_readable(descriptor_, state);
    const ssize_t count = ::read(descriptor_, into + filled, size - filled);
    if (count == 0) break;
    if (count > 0) {
      filled += static_cast<size_t>(count);
    } else if (errno != EINTR && errno != EAGAIN) {
      throw_unreadable();
    }
  }
  return filled;
}

size_t File::read_at(uint64_t offset, char* into, size_t size) const {
  size_t filled = 0;
  while (filled < size) {
    const ssize_t count =
        ::pread(descriptor_, into + filled, size - filled, static_cast<off_t>(offset + filled));
    if (count == 0) break;
    if (count > 0) {
      filled += static_cast<size_t>(count);
    } else if (errno != EINTR) {
      throw_unreadable();
    }
  }
  return filled;
}

void File::write(Bytes bytes) const {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor_, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(static_cast<size_t>(count));
    } else if (errno != EINTR) {
      throw_unwritable(description_);
    }
  }
}

void File::write_at(uint64_t offset, Bytes bytes) const {
  if (::lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0)
    throw_unwritable(description_);
  write(bytes);
}

void File::close_output() {
  if (::close(std::exchange(descriptor_, -1)) != 0) throw_unwritable(description_);
}

}  // namespace tallyseq
