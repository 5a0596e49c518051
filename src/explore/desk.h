#pragma once

// Hands the server's requests, which arrive on many threads, one by one to the thread that works.

#include <condition_variable>
#include <deque>
#include <future>
#include <mutex>

#include "explore/session.h"

namespace standoff::explore {

class Desk {
 public:
  using Work = std::function<std::string(const Hooks&)>;

  /// Waits until `work` has run, and returns or throws what it did. Work that `goes_stale` ends
  /// with `Cancelled` as soon as more of its kind is handed in.
  [[nodiscard]] std::string hand_in(Work work, bool goes_stale);
  /// Tells all work that has been handed in so far to end with the best that it has.
  void stop_searching();
  /// What the present work last reported, as JSON.
  [[nodiscard]] io::Json progress() const;

  /// Does the work on this thread, until `finished` returns true. It is asked often.
  /// All work that is left then, or comes later, is cancelled.
  void work_until(const std::function<bool()>& finished);

 private:
  struct Job {
    std::packaged_task<std::string(const Hooks&)> task;
    std::uint64_t number = 0;
    bool goes_stale = false;
  };

  [[nodiscard]] std::optional<Job> next_job();
  void close();

  mutable std::mutex mutex_;
  std::condition_variable handed_in_;
  std::deque<Job> jobs_;
  bool closed_ = false;
  std::string stage_;
  std::optional<double> fraction_;
  /// Jobs are numbered from 1 as they arrive.
  std::atomic<std::uint64_t> count_ = 0;
  std::atomic<std::uint64_t> fresh_from_ = 0;
  std::atomic<std::uint64_t> stopped_up_to_ = 0;
};

}  // namespace standoff::explore
