#include "addon/background_job.hpp"

#include <deque>
#include <memory>
#include <mutex>
#include <thread>

#include "addon/conversion.hpp"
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
      : request_(read_request(from_javascript(request))),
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
    try {
      const double cpu_seconds = run_job(request_, *state_, [&](const Value& result) {
        send({{"kind", "file"}, {"result", result}});
      });
      send({{"kind", "done"},
            {"workSeconds", cpu_seconds},
            {"serialSeconds", state_->serial_seconds()}});
    } catch (...) {
      // Memory may have run out, so the event is made later.
      const std::lock_guard lock(mutex_);
      failure_ = current_error();
      wake_javascript();
    }
    if (channel_is_open_) napi_release_threadsafe_function(channel_, napi_tsfn_release);
  }

  void send(Members event) {
    const std::lock_guard lock(mutex_);
    events_.emplace_back(std::move(event));
    wake_javascript();
  }

  // With the mutex held, once for each event. A channel that has refused a call must not be touched
  // again.
  void wake_javascript() {
    channel_is_open_ = channel_is_open_ && napi_call_threadsafe_function(
                                               channel_, nullptr, napi_tsfn_nonblocking) == napi_ok;
  }

  Value next_event() {
    const std::lock_guard lock(mutex_);
    if (events_.empty() && failure_) {
      return Members{
          {"kind", "failed"}, {"code", name_of(failure_->code())}, {"message", failure_->what()}};
    }
    Value event = std::move(events_.front());
    events_.pop_front();
    return event;
  }

  static void deliver(napi_env env, napi_value on_event, void* context, void* /*data*/) noexcept {
    if (env == nullptr) return;
    auto* job = static_cast<BackgroundJob*>(context);
    try {
      Napi::Function(env, on_event).Call({to_javascript(env, job->next_event())});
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
  std::deque<Value> events_;
  std::optional<Error> failure_;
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
