#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "core/error.hpp"

// Just enough of a test framework: TEST(name) { CHECK(condition); }
namespace tallyseq::test {

struct Case {
  const char* name;
  void (*run)();
};

inline std::vector<Case>& all_cases() {
  static std::vector<Case> cases;
  return cases;
}

inline bool register_case(const char* name, void (*run)()) noexcept {
  all_cases().push_back({name, run});
  return true;
}

inline void check(bool holds, const char* condition, const char* file, int line) {
  if (holds) return;
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": " + condition);
}

// The Error that `action` throws, if any.
template <class Action>
std::optional<Error> error_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  return std::nullopt;
}

inline bool says(const std::optional<Error>& error, ErrorCode code, const std::string& part) {
  return error && error->code() == code &&
         std::string(error->what()).find(part) != std::string::npos;
}

}  // namespace tallyseq::test

#define TEST(name)                                                                 \
  void name();                                                                     \
  const bool name##_is_registered = tallyseq::test::register_case(#name, &(name)); \
  void name()

#define CHECK(condition) tallyseq::test::check((condition), #condition, __FILE__, __LINE__)
