#pragma once

#include <napi.h>

#include "core/job/result.hpp"

namespace tallyseq::addon {

// Makes a NativeFileResult of lib/counting/native.ts.
Napi::Object write_result(Napi::Env env, const FileResult& result);

}  // namespace tallyseq::addon
