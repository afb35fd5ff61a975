#pragma once

#include <algorithm>
#include <memory>
#include <type_traits>
#include <variant>
#include <vector>

#include "core/error.hpp"

namespace tallyseq {

// Elements that never change. Without an owner they belong to the caller, and outlive the job.
template <class Element>
struct Array {
  const Element* data;
  size_t size;
  std::shared_ptr<const void> owner;

  static Array owning(std::vector<Element> elements) {
    auto owned = std::make_shared<const std::vector<Element>>(std::move(elements));
    return {owned->data(), owned->size(), owned};
  }

  [[nodiscard]] const Element* begin() const { return data; }
  [[nodiscard]] const Element* end() const { return data + size; }
};

struct Member;
using Members = std::vector<Member>;

// What crosses between TypeScript and C++, in either direction: what JSON holds, and typed arrays.
// A list is an Array<Value>, and an object an Array<Member>.
class Value {
 public:
  std::variant<std::monostate, bool, double, std::string, Array<uint8_t>, Array<int32_t>,
               Array<uint32_t>, Array<double>, Array<Value>, Array<Member>>
      content;

  Value() = default;
  Value(bool flag) : content(flag) {}
  template <class Number, class = std::enable_if_t<std::is_arithmetic_v<Number>>>
  Value(Number number) : content(static_cast<double>(number)) {}
  Value(std::string text) : content(std::move(text)) {}
  Value(const char* text) : content(std::string(text)) {}
  template <class Element>
  Value(Array<Element> elements) : content(std::move(elements)) {}
  template <class Element>
  Value(std::vector<Element> elements) : content(Array<Element>::owning(std::move(elements))) {}

  // The rest read the members of an object. One of another type is refused.
  [[nodiscard]] const Value* find(std::string_view name) const;

  template <class Type>
  [[nodiscard]] const Type& get(const char* name) const {
    const Value* member = find(name);
    const Type* found = member != nullptr ? std::get_if<Type>(&member->content) : nullptr;
    if (found == nullptr) refuse(name);
    return *found;
  }

  // These three leave `into` as it is if the member is absent.
  void read(const char* name, bool& into) const {
    if (find(name) != nullptr) into = get<bool>(name);
  }
  template <class Number>
  void read(const char* name, Number& into) const {
    if (find(name) != nullptr) into = static_cast<Number>(get<double>(name));
  }
  // `choices` are in the order of the enumeration.
  template <class Enumeration>
  void read(const char* name, Enumeration& into, std::initializer_list<const char*> choices) const {
    if (find(name) == nullptr) return;
    const auto* found = std::find(choices.begin(), choices.end(), get<std::string>(name));
    if (found == choices.end()) refuse(name);
    into = static_cast<Enumeration>(found - choices.begin());
  }

  [[noreturn]] static void refuse(const std::string& name) {
    throw Error(ErrorCode::InvalidOption, "The addon was given an invalid value for " + name + ".");
  }
};

struct Member {
  std::string name;
  Value value;
};

inline const Value* Value::find(std::string_view name) const {
  for (const Member& member : std::get<Array<Member>>(content)) {
    if (member.name == name) return &member.value;
  }
  return nullptr;
}

}  // namespace tallyseq
