#pragma once

#include <functional>
#include <optional>
#include <string_view>

namespace standoff {

enum class Method { kFast, kParametric, kLines, kEnumerate, kLp };

/// The method's name in the command and in results, such as "fast".
[[nodiscard]] std::string_view method_name(Method method);
[[nodiscard]] std::optional<Method> method_named(std::string_view name);

struct Progress {
  /// What is being done, in a few words.
  std::string_view stage;
  /// The part of the stage that is done, from 0 to 1, where that is known.
  std::optional<double> fraction;
};

struct Options {
  /// R: the follower opens at least this far from the leader.
  double min_distance = 0;
  Method method = Method::kFast;
  /// 0 means all cores. The result does not depend on it.
  int threads = 0;
  /// Both hooks are called often, and only on the thread that made the call.
  std::function<void(const Progress&)> progress{};
  /// Return true to end the call with `Cancelled`.
  std::function<bool()> cancelled{};
};

}  // namespace standoff
