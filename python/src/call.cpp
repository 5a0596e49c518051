#include "call.h"

#include <chrono>

namespace standoff::python {

namespace nb = nanobind;

namespace {

/// Taking the GIL may mean waiting for another thread, so it is done only this often.
constexpr std::int64_t kMillisecondsBetweenLooks = 50;

std::int64_t milliseconds() {
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::milliseconds>(now).count();
}

}  // namespace

void Call::run(const std::function<void()>& work) {
  next_look_ = milliseconds() + kMillisecondsBetweenLooks;
  try {
    const nb::gil_scoped_release released;
    work();
  } catch (...) {
    if (!interruption_) throw;
  }
  if (interruption_) std::rethrow_exception(interruption_);
}

std::function<bool()> Call::cancelled() {
  return [this] {
    if (!interruption_ && milliseconds() >= next_look_) {
      const nb::gil_scoped_acquire held;
      if (PyErr_CheckSignals() != 0) interruption_ = std::make_exception_ptr(nb::python_error());
      next_look_ = milliseconds() + kMillisecondsBetweenLooks;
    }
    return interruption_ != nullptr;
  };
}

io::Notify Call::notify() {
  return [this](io::Severity severity, const std::string& text) {
    const std::lock_guard lock(mutex_);
    messages_.emplace_back(severity, text);
  };
}

nb::list Call::messages() const {
  nb::list list;
  for (const auto& [severity, text] : messages_) {
    list.append(nb::make_tuple(to_str(text), severity == io::Severity::kWarning));
  }
  return list;
}

nb::str to_str(std::string_view text) {
  PyObject* decoded = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace");
  if (decoded == nullptr) throw nb::python_error();
  return nb::steal<nb::str>(decoded);
}

}  // namespace standoff::python
