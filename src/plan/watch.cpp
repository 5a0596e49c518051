#include "plan/watch.h"

#include <algorithm>

namespace standoff::plan {
namespace {

/// The least time between calls of the hooks, which may have to take Python's lock. Tuned.
constexpr double kHookSeconds = 0.002;

}  // namespace

Watch::Watch(Work& work, double seconds, std::function<bool()> stop)
    : work_(work), seconds_(seconds), stop_(std::move(stop)) {}

double Watch::seconds_gone() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

double Watch::seconds_left() const {
  return expired_ ? 0 : std::max(0.0, seconds_ - seconds_gone());
}

bool Watch::expired() {
  const double gone = seconds_gone();
  if (gone >= seconds_) expired_ = true;
  if (std::this_thread::get_id() == owner_ && gone >= next_hooks_) {
    next_hooks_ = gone + kHookSeconds;
    try {
      work_.check();
      if (stop_ && stop_()) expired_ = true;
    } catch (...) {
      // The other threads must end before the exception can reach the caller.
      expired_ = true;
      throw;
    }
  }
  return expired_;
}

}  // namespace standoff::plan
