#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include "standoff/options.h"
#include "standoff/result.h"

namespace standoff {

/// One call's threads, hooks and counts. Only `parallel` bodies run on other threads, and they
/// must leave this object alone.
class Work {
 public:
  explicit Work(const Options& options = {});
  ~Work();
  Work(const Work&) = delete;
  Work& operator=(const Work&) = delete;

  /// Throws Cancelled if the caller wants to stop.
  void check() const;
  /// Tells the progress hook, then checks.
  void report(std::string_view stage, std::optional<double> fraction = {}) const;
  void count(const char* name, std::int64_t amount = 1) { counts_[name] += amount; }
  [[nodiscard]] const Counts& counts() const { return counts_; }

  [[nodiscard]] std::size_t threads() const;
  /// Runs body(0) … body(tasks − 1), in any order and on any thread.
  void parallel(std::size_t tasks, const std::function<void(std::size_t)>& body);

  /// Rows are split at fixed places, so that results do not depend on the number of threads.
  static constexpr std::size_t kChunk = 1 << 16;
  [[nodiscard]] static std::size_t chunks(std::size_t rows) { return (rows + kChunk - 1) / kChunk; }
  /// Runs body(chunk, first row, row count) over all rows.
  void each_chunk(std::size_t rows,
                  const std::function<void(std::size_t, std::size_t, std::size_t)>& body);

  /// Passes items through three steps until `fill` returns false. `fill` and `join` take one item
  /// at a time, in order; `work` takes many at once. Each is told which of `slots` places holds the
  /// item.
  void pipeline(std::string_view stage, std::size_t slots,
                const std::function<bool(std::size_t)>& fill,
                const std::function<void(std::size_t)>& work,
                const std::function<void(std::size_t)>& join);

 private:
  struct Arena;
  [[nodiscard]] Arena& arena();

  Options options_;
  Counts counts_;
  /// Made on first use: small markets should not pay for threads.
  std::unique_ptr<Arena> arena_;
};

}  // namespace standoff
