#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace tallyseq {

// Mirrors ErrorCode in lib/errors.ts.
enum class ErrorCode : uint8_t {
  InvalidOption,
  InputUnreadable,
  InputDamaged,
  InputInvalid,
  LimitExceeded,
  NoSharedContig,
  OutputFailed,
  OutOfMemory,
  Aborted,
  Internal,
};

const char* name_of(ErrorCode code);

// A failure to show to the user. Inner layers say the cause; outer ones add the place and the file.
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

  [[nodiscard]] ErrorCode code() const { return code_; }
  [[nodiscard]] Error at(const std::string& place) const { return {code_, place + ": " + what()}; }

 private:
  ErrorCode code_;
};

// These two append the remedy. They are out of line to keep the hot loops that call them small.
[[noreturn]] void throw_corrupt(std::string_view cause);
[[noreturn]] void throw_truncated(std::string_view cause);

// The exception being handled, whatever its type, as an Error.
Error current_error();

std::string describe_errno(int number);

// Text from a file, made safe and short enough for a message, in quotes.
std::string in_quotes(std::string_view text);

}  // namespace tallyseq
