#pragma once

#include <nanobind/nanobind.h>

#include <functional>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

#include "io/text.h"

namespace standoff::python {

/// One call into the library, during which other Python threads run.
class Call {
 public:
  /// Runs `work` without the GIL. If a signal handler raises an exception meanwhile, such as
  /// KeyboardInterrupt, the hook from `cancelled` turns true and that exception is thrown.
  void run(const std::function<void()>& work);

  [[nodiscard]] std::function<bool()> cancelled();
  [[nodiscard]] io::Notify notify();
  /// What `notify` was told: pairs of a text, and whether it is a warning.
  [[nodiscard]] nanobind::list messages() const;

 private:
  std::exception_ptr interruption_;
  std::int64_t next_look_ = 0;
  std::mutex mutex_;
  std::vector<std::pair<io::Severity, std::string>> messages_;
};

/// Bytes that are not UTF-8, as in a file's name, are replaced.
[[nodiscard]] nanobind::str to_str(std::string_view text);

}  // namespace standoff::python
