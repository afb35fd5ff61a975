#include "core/error.hpp"

#include <new>
#include <system_error>

namespace tallyseq {

const char* name_of(ErrorCode code) {
  switch (code) {
    case ErrorCode::InvalidOption:
      return "INVALID_OPTION";
    case ErrorCode::InputUnreadable:
      return "INPUT_UNREADABLE";
    case ErrorCode::InputDamaged:
      return "INPUT_DAMAGED";
    case ErrorCode::InputInvalid:
      return "INPUT_INVALID";
    case ErrorCode::LimitExceeded:
      return "LIMIT_EXCEEDED";
    case ErrorCode::NoSharedContig:
      return "NO_SHARED_CONTIG";
    case ErrorCode::OutputFailed:
      return "OUTPUT_FAILED";
    case ErrorCode::OutOfMemory:
      return "OUT_OF_MEMORY";
    case ErrorCode::Aborted:
      return "ABORTED";
    case ErrorCode::Internal:
      break;
  }
  return "INTERNAL";
}

void throw_corrupt(std::string_view cause) {
  throw Error(ErrorCode::InputDamaged,
              std::string(cause) + ". The file is corrupt: copy or create it again.");
}

void throw_truncated(std::string_view cause) {
  throw Error(ErrorCode::InputDamaged,
              std::string(cause) +
                  ". The file is truncated: check that the program that wrote or copied it "
                  "finished, and create it again.");
}

Error current_error() {
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {ErrorCode::OutOfMemory,
            "out of memory. Lower --max-memory or -T, or allow the process more memory."};
  } catch (const std::system_error&) {
    return {ErrorCode::OutOfMemory,
            "a thread cannot be started. Raise ulimit -v or ulimit -u, or lower -T."};
  } catch (const std::exception& error) {
    return {ErrorCode::Internal, std::string("internal error: ") + error.what()};
  } catch (...) {
    return {ErrorCode::Internal, "internal error"};
  }
}

std::string describe_errno(int number) { return std::generic_category().message(number); }

std::string in_quotes(std::string_view text) {
  constexpr size_t kLongest = 60;
  std::string shown = "'";
  for (const char letter : text.substr(0, kLongest)) {
    const auto byte = static_cast<unsigned char>(letter);
    shown += byte < ' ' || byte == 0x7f ? '?' : letter;
  }
  return shown + (text.size() > kLongest ? "...'" : "'");
}

}  // namespace tallyseq
