#pragma once

#include <napi.h>

#include "core/job/request.hpp"

namespace tallyseq::addon {

// Reads a NativeRequest of lib/counting/native.ts. The result points into its annotations' typed
// arrays, so the object has to be kept alive until the job ends.
JobRequest read_request(const Napi::Object& request);

}  // namespace tallyseq::addon
