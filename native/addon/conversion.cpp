#include "addon/conversion.hpp"

// NOLINTBEGIN(misc-no-recursion): requests and results are a few levels deep
namespace tallyseq::addon {
namespace {

template <class Element>
Value borrow(const Napi::TypedArray& array) {
  return Array<Element>{array.As<Napi::TypedArrayOf<Element>>().Data(), array.ElementLength(), {}};
}

// Without a copy. The buffer keeps the numbers alive, and C++ has no more use for them.
template <class Element>
Napi::ArrayBuffer hand_over(Napi::Env env, const Array<Element>& numbers) {
  return Napi::ArrayBuffer::New(env, const_cast<Element*>(numbers.data),
                                numbers.size * sizeof(Element),
                                [owner = numbers.owner](Napi::Env /*env*/, void* /*data*/) {});
}

struct ToJavascript {
  Napi::Env env;

  Napi::Value operator()(std::monostate /*nothing*/) const { return env.Undefined(); }
  template <class Scalar>
  Napi::Value operator()(const Scalar& scalar) const {
    return Napi::Value::From(env, scalar);
  }
  template <class Element>
  Napi::Value operator()(const Array<Element>& numbers) const {
    constexpr size_t kWorthHandingOver = size_t{1} << 20U;
    if (numbers.size >= kWorthHandingOver && numbers.owner) {
      return Napi::TypedArrayOf<Element>::New(env, numbers.size, hand_over(env, numbers), 0);
    }
    auto array = Napi::TypedArrayOf<Element>::New(env, numbers.size);
    std::copy(numbers.begin(), numbers.end(), array.Data());
    return array;
  }
  Napi::Value operator()(const Array<Value>& items) const {
    auto list = Napi::Array::New(env);
    for (const Value& item : items) list[list.Length()] = to_javascript(env, item);
    return list;
  }
  Napi::Value operator()(const Array<Member>& members) const {
    auto object = Napi::Object::New(env);
    for (const auto& [name, value] : members) object[name] = to_javascript(env, value);
    return object;
  }
};

}  // namespace

Value from_javascript(const Napi::Value& value) {
  if (value.IsBoolean()) return value.As<Napi::Boolean>().Value();
  if (value.IsNumber()) return value.As<Napi::Number>().DoubleValue();
  if (value.IsString()) return value.As<Napi::String>().Utf8Value();
  if (value.IsTypedArray()) {
    const auto array = value.As<Napi::TypedArray>();
    if (array.TypedArrayType() == napi_uint8_array) return borrow<uint8_t>(array);
    if (array.TypedArrayType() == napi_int32_array) return borrow<int32_t>(array);
    if (array.TypedArrayType() == napi_uint32_array) return borrow<uint32_t>(array);
    return array.TypedArrayType() == napi_float64_array ? borrow<double>(array) : Value();
  }
  if (value.IsArray()) {
    const auto list = value.As<Napi::Array>();
    std::vector<Value> items(list.Length());
    for (uint32_t index = 0; index < items.size(); ++index)
      items[index] = from_javascript(list[index]);
    return items;
  }
  if (!value.IsObject()) return {};
  Members members;
  for (const auto& [name, member] : static_cast<const Napi::Object&>(value.As<Napi::Object>())) {
    const Napi::Value content = member;
    if (!content.IsUndefined())
      members.push_back({name.As<Napi::String>(), from_javascript(content)});
  }
  return members;
}

Napi::Value to_javascript(Napi::Env env, const Value& value) {
  return std::visit(ToJavascript{env}, value.content);
}

}  // namespace tallyseq::addon
// NOLINTEND(misc-no-recursion)
