#pragma once

#include <chrono>
#include <mutex>
#include <string>
#include <string_view>

#include "io/text.h"
#include "standoff/options.h"

namespace standoff::cli {

/// Standard error: notes, warnings, and on a terminal the progress of work over a second.
class Console {
 public:
  explicit Console(bool quiet);
  ~Console() { clear_progress(); }

  void notify(io::Severity severity, const std::string& text);
  void progress(const Progress& progress);
  void clear_progress();

 private:
  using Clock = std::chrono::steady_clock;

  bool quiet_;
  bool shows_progress_;
  bool line_open_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point next_ = start_ + std::chrono::seconds(1);
  std::recursive_mutex mutex_;
};

/// Writes to standard output, and throws if that fails.
void print(std::string_view text);

/// Makes Ctrl-C and a request to terminate end the process at once, with nothing half written.
void handle_signals();

/// For a search that can end with its best so far. Once this has been called, the first Ctrl-C only
/// makes it true.
[[nodiscard]] bool stop_requested();

/// While one exists those signals only set `interrupted`, so that files can be cleared away.
class DeferSignals {
 public:
  DeferSignals();
  DeferSignals(const DeferSignals&) = delete;
  /// Acts on a signal that came meanwhile.
  ~DeferSignals();
  [[nodiscard]] static bool interrupted();
};

}  // namespace standoff::cli
