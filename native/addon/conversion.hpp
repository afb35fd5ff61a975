#pragma once

#include <napi.h>

#include "core/value.hpp"

namespace tallyseq::addon {

// Undefined members are left out. The result points into the typed arrays, so they have to be kept
// alive as long as it is used.
Value from_javascript(const Napi::Value& value);

Napi::Value to_javascript(Napi::Env env, const Value& value);

}  // namespace tallyseq::addon
