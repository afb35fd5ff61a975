#include "addon/background_job.hpp"

#include <deque>
#include <memory>
#include <mutex>
#include <thread>

#include "addon/request_reader.hpp"
#include "addon/result_writer.hpp"
#include "core/job/job.hpp"

namespace tallyseq::addon {
namespace {

// A job on a thread of its own, so that it holds neither the event loop nor one of libuv's four
// threads. Its thread-safe function owns it: Node finalizes that when the job has ended, and also
// when a worker thread is terminated, so the job never outlives its JavaScript environment.
class BackgroundJob {
 public:
  static void start(const Napi::Object& request, const Napi::Function& on_event,
                    std::shared_ptr<RunState> state) {
    const Napi::Env env = request.Env();
    auto owned = std::make_unique<BackgroundJob>(request, std::move(state));
    if (napi_create_threadsafe_function(env, on_event, nullptr, Napi::String::New(env, "tallyseq"),
                                        0, 1, owned.get(), &finalize, owned.get(), &deliver,
                                        &owned->channel_) != napi_ok) {
      throw Napi::Error::New(env);
    }
    BackgroundJob* job = owned.release();
    try {
      job->thread_ = std::thread([job] { job->run(); });
    } catch (...) {
      napi_release_threadsafe_function(job->channel_, napi_tsfn_release);
      throw;
    }
  }

  BackgroundJob(const Napi::Object& request, std::shared_ptr<RunState> state)
      : request_(read_request(request)),
        keeps_arrays_alive_(Napi::Persistent(request)),
        state_(std::move(state)) {}
  BackgroundJob(const BackgroundJob&) = delete;
  BackgroundJob& operator=(const BackgroundJob&) = delete;
  ~BackgroundJob() {
    state_->stop();
    if (thread_.joinable()) thread_.join();
  }

 private:
  void run() noexcept {
    std::optional<Error> failure;
    double cpu_seconds = 0;
    try {
      cpu_seconds = run_job(request_, *state_, [&](FileResult&& result) {
        const std::lock_guard lock(mutex_);
        results_.push_back(std::move(result));
        wake_javascript();
      });
    } catch (...) {
      failure = current_error();
    }
    const std::lock_guard lock(mutex_);
    failure_ = failure;
    cpu_seconds_ = cpu_seconds;
    has_unreported_end_ = true;
    wake_javascript();
    if (channel_is_open_) napi_release_threadsafe_function(channel_, napi_tsfn_release);
  }

  // With the mutex held. A channel that has refused a call must not be touched again.
  void wake_javascript() {
    channel_is_open_ = channel_is_open_ && napi_call_threadsafe_function(
                                               channel_, nullptr, napi_tsfn_nonblocking) == napi_ok;
  }

  // Undefined when there is none.
  Napi::Value next_event(Napi::Env env) {
    std::unique_lock lock(mutex_);
    auto event = Napi::Object::New(env);
    if (!results_.empty()) {
      const FileResult result = std::move(results_.front());
      results_.pop_front();
      lock.unlock();
      event["kind"] = "file";
      event["result"] = write_result(env, result);
    } else if (!std::exchange(has_unreported_end_, false)) {
      return env.Undefined();
    } else if (failure_) {
      event["kind"] = "failed";
      event["code"] = name_of(failure_->code());
      event["message"] = failure_->what();
    } else {
      event["kind"] = "done";
      event["workSeconds"] = cpu_seconds_;
      event["serialSeconds"] = state_->serial_seconds();
    }
    return event;
  }

  static void deliver(napi_env env, napi_value on_event, void* context, void* /*data*/) noexcept {
    if (env == nullptr) return;
    auto* job = static_cast<BackgroundJob*>(context);
    try {
      const Napi::Value event = job->next_event(env);
      if (!event.IsUndefined()) Napi::Function(env, on_event).Call({event});
    } catch (...) {
      // The environment is ending or out of memory. TypeScript notices a result that it never got.
      job->state_->stop();
    }
  }

  static void finalize(napi_env /*env*/, void* job, void* /*hint*/) noexcept {
    const std::unique_ptr<BackgroundJob> owned(static_cast<BackgroundJob*>(job));
  }

  JobRequest request_;
  Napi::ObjectReference keeps_arrays_alive_;
  std::shared_ptr<RunState> state_;
  napi_threadsafe_function channel_ = nullptr;
  std::thread thread_;

  std::mutex mutex_;
  bool channel_is_open_ = true;
  std::deque<FileResult> results_;
  bool has_unreported_end_ = false;
  std::optional<Error> failure_;
  double cpu_seconds_ = 0;
};

}  // namespace

Napi::Value start_job(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  auto state = std::make_shared<RunState>();
  auto handle = Napi::Object::New(env);
  handle["stop"] = Napi::Function::New(env, [state](const Napi::CallbackInfo&) { state->stop(); });
  handle["bytesRead"] = Napi::Function::New(env, [state](const Napi::CallbackInfo& call) {
    return Napi::Number::New(call.Env(), static_cast<double>(state->bytes()));
  });
  handle["recordsRead"] = Napi::Function::New(env, [state](const Napi::CallbackInfo& call) {
    return Napi::Number::New(call.Env(), static_cast<double>(state->records()));
  });
  BackgroundJob::start(info[0].As<Napi::Object>(), info[1].As<Napi::Function>(), state);
  return handle;
}

}  // namespace tallyseq::addon
