#pragma once

#include <napi.h>

namespace tallyseq::addon {

// startJob(request, onEvent) of lib/counting/job.ts.
Napi::Value start_job(const Napi::CallbackInfo& info);

}  // namespace tallyseq::addon
