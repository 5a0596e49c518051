#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <thread>

#include "market/work.h"

namespace standoff::plan {

/// Says when a search must end with what it has: at the time limit, or when the caller asks.
class Watch {
 public:
  /// Starts the clock. `stop` may be empty.
  Watch(Work& work, double seconds, std::function<bool()> stop = {});

  /// Stays true once it has been. Any thread may ask; the thread that made the watch also runs the
  /// caller's hooks, and so may throw Cancelled.
  [[nodiscard]] bool expired();
  [[nodiscard]] double seconds_left() const;
  [[nodiscard]] Work& work() const { return work_; }

 private:
  [[nodiscard]] double seconds_gone() const;

  Work& work_;
  double seconds_;
  std::function<bool()> stop_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  /// When the hooks are next due, in seconds from the start.
  double next_hooks_ = 0;
  std::thread::id owner_ = std::this_thread::get_id();
  std::atomic<bool> expired_ = false;
};

}  // namespace standoff::plan
