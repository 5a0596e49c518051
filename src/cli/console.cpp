#include "cli/console.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstring>

namespace standoff::cli {
namespace {

std::atomic<bool> deferring = false;
std::atomic<int> pending_signal = 0;
/// Whether a search has asked if it should stop, and the answer.
std::atomic<bool> can_stop = false;
std::atomic<bool> stopping = false;

/// Ends by the signal itself, so that a calling shell stops too.
void end_by(int signal) {
  constexpr std::string_view kMessage = "\nstandoff: interrupted\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, kMessage.data(), kMessage.size());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void on_signal(int signal) {
  if (signal == SIGINT && can_stop && !deferring && !stopping.exchange(true)) return;
  pending_signal = signal;
  if (!deferring) end_by(signal);
}

}  // namespace

Console::Console(bool quiet)
    : quiet_(quiet), shows_progress_(!quiet && isatty(STDERR_FILENO) != 0) {}

void Console::notify(io::Severity severity, const std::string& text) {
  const bool warning = severity == io::Severity::kWarning;
  if (quiet_ && !warning) return;
  const std::lock_guard lock(mutex_);
  clear_progress();
  std::fprintf(stderr, "%s: %s\n", warning ? "warning" : "note", text.c_str());
}

void Console::progress(const Progress& progress) {
  if (!shows_progress_) return;
  const std::lock_guard lock(mutex_);
  const Clock::time_point now = Clock::now();
  if (now < next_) return;
  next_ = now + std::chrono::milliseconds(100);
  const std::string line =
      fmt::format("\r\x1B[K{}{} ({:.0f} s)", progress.stage,
                  progress.fraction ? fmt::format(" {:.0f}%", 100 * *progress.fraction) : "",
                  std::chrono::duration<double>(now - start_).count());
  std::fputs(line.c_str(), stderr);
  line_open_ = true;
}

void Console::clear_progress() {
  const std::lock_guard lock(mutex_);
  if (std::exchange(line_open_, false)) std::fputs("\r\x1B[K", stderr);
}

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    if (errno == EPIPE) return;  // The reader has what it wanted, as with `| head`.
    io::refuse("cannot write to standard output: {}.", std::strerror(errno));
  }
}

void handle_signals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, on_signal) == SIG_IGN) std::signal(signal, SIG_IGN);  // As with nohup.
  }
  // These become failed writes, which are reported or passed over.
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
}

bool stop_requested() {
  can_stop = true;
  return stopping;
}

DeferSignals::DeferSignals() { deferring = true; }

DeferSignals::~DeferSignals() {
  deferring = false;
  if (pending_signal != 0) end_by(pending_signal);
}

bool DeferSignals::interrupted() { return pending_signal != 0; }

}  // namespace standoff::cli
