#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "standoff/options.h"

namespace standoff::io {

[[nodiscard]] std::size_t thread_count(const Options& run);

/// Reports progress, and throws Cancelled if the caller asks for that.
void check_in(const Options& run, std::string_view stage, std::optional<double> fraction = {});

/// Calls `work` for each number below `count`, on the threads that `run` allows.
void for_each_index(const Options& run, std::size_t count,
                    const std::function<void(std::size_t)>& work);

/// Passes items through three steps until `fill` returns false. `fill` and `join` take one item at
/// a time, in order; `work` takes many at once. Each is told which of `slots` places holds the
/// item.
void run_pipeline(const Options& run, std::string_view stage, std::size_t slots,
                  const std::function<bool(std::size_t)>& fill,
                  const std::function<void(std::size_t)>& work,
                  const std::function<void(std::size_t)>& join);

}  // namespace standoff::io
