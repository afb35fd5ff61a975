#include <htslib/hts.h>
#include <libdeflate.h>
#include <napi.h>
#include <unistd.h>

#include <set>
#include <string>

#include "addon/annotation_calls.hpp"
#include "addon/background_job.hpp"
#include "core/error.hpp"

namespace tallyseq::addon {
namespace {

// Unfinished outputs of one JavaScript environment. A terminated worker thread runs no more
// JavaScript, so only native code can remove them.
class UnfinishedFiles {
 public:
  UnfinishedFiles() = default;
  UnfinishedFiles(const UnfinishedFiles&) = delete;
  UnfinishedFiles& operator=(const UnfinishedFiles&) = delete;
  ~UnfinishedFiles() {
    for (const std::string& path : paths_) ::unlink(path.c_str());
  }

  static Napi::Value add(const Napi::CallbackInfo& info) {
    of(info).insert(info[0].As<Napi::String>());
    return info.Env().Undefined();
  }

  static Napi::Value forget(const Napi::CallbackInfo& info) {
    of(info).erase(info[0].As<Napi::String>());
    return info.Env().Undefined();
  }

 private:
  static std::set<std::string>& of(const Napi::CallbackInfo& info) {
    return info.Env().GetInstanceData<UnfinishedFiles>()->paths_;
  }

  std::set<std::string> paths_;
};

// Turns every C++ exception into a JavaScript one. It uses the C API for that, because the wrapper
// ends the process when it cannot throw, as in a worker thread that is being terminated.
template <Napi::Value (*kFunction)(const Napi::CallbackInfo&)>
Napi::Value guarded(const Napi::CallbackInfo& info) {
  try {
    return kFunction(info);
  } catch (const Napi::Error& error) {
    napi_throw(info.Env(), error.Value());
  } catch (...) {
    const Error error = current_error();
    napi_throw_error(info.Env(), name_of(error.code()), error.what());
  }
  return {};
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  env.SetInstanceData(std::make_unique<UnfinishedFiles>().release());
  exports["libraries"] =
      std::string("htslib ") + hts_version() + "\nlibdeflate " + LIBDEFLATE_VERSION_STRING;
  exports["startJob"] = Napi::Function::New<guarded<start_job>>(env);
  exports["findRows"] = Napi::Function::New<guarded<call_find_rows>>(env);
  exports["orderGenes"] = Napi::Function::New<guarded<call_order_genes>>(env);
  exports["preferHugePages"] = Napi::Function::New<guarded<call_prefer_huge_pages>>(env);
  exports["crc32"] = Napi::Function::New<guarded<call_crc32>>(env);
  exports["writeTableRows"] = Napi::Function::New<guarded<call_write_table_rows>>(env);
  exports["compressMatrixLines"] = Napi::Function::New<guarded<call_compress_matrix_lines>>(env);
  exports["removeOnTeardown"] = Napi::Function::New<guarded<UnfinishedFiles::add>>(env);
  exports["keepOnTeardown"] = Napi::Function::New<guarded<UnfinishedFiles::forget>>(env);
  return exports;
}

}  // namespace
}  // namespace tallyseq::addon

using tallyseq::addon::initialize;
NODE_API_MODULE(tallyseq, initialize)
