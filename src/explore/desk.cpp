#include "explore/desk.h"

namespace standoff::explore {

std::string Desk::hand_in(Work work, bool goes_stale) {
  std::packaged_task<std::string(const Hooks&)> task([work = std::move(work)](const Hooks& hooks) {
    if (hooks.cancelled()) throw Cancelled();
    return work(hooks);
  });
  std::future<std::string> result = task.get_future();
  {
    const std::lock_guard lock(mutex_);
    if (closed_) throw Cancelled();
    jobs_.push_back({std::move(task), ++count_, goes_stale});
    if (goes_stale) fresh_from_ = count_.load();
  }
  handed_in_.notify_one();
  return result.get();
}

void Desk::stop_searching() { stopped_up_to_ = count_.load(); }

io::Json Desk::progress() const {
  const std::lock_guard lock(mutex_);
  return io::Json::object({{"stage", stage_}, {"fraction", fraction_ ? *fraction_ : io::Json()}});
}

std::optional<Desk::Job> Desk::next_job() {
  // A signal handler can wake no thread, so the caller must look for itself this often.
  constexpr std::chrono::milliseconds kLongestWait(50);
  std::unique_lock lock(mutex_);
  stage_.clear();
  fraction_.reset();
  if (!handed_in_.wait_for(lock, kLongestWait, [&] { return !jobs_.empty(); })) return std::nullopt;
  Job job = std::move(jobs_.front());
  jobs_.pop_front();
  return job;
}

void Desk::work_until(const std::function<bool()>& finished) {
  const auto report = [&](const Progress& progress) {
    const std::lock_guard lock(mutex_);
    stage_ = progress.stage;
    fraction_ = progress.fraction;
  };
  while (!finished()) {
    std::optional<Job> job = next_job();
    if (!job) continue;
    job->task({report, [&] { return (job->goes_stale && job->number < fresh_from_) || finished(); },
               [&] { return job->number <= stopped_up_to_; }});
  }
  close();
}

void Desk::close() {
  const std::lock_guard lock(mutex_);
  closed_ = true;
  for (Job& job : jobs_) job.task({.cancelled = [] { return true; }});
  jobs_.clear();
}

}  // namespace standoff::explore
