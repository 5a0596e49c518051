#pragma once

#include <benchmark/benchmark.h>

#include <cstddef>
#include <functional>

namespace standoff::bench {

[[nodiscard]] double seconds_of(const std::function<void()>& job);

/// The time that std::sort takes on `size` random doubles now: the best of several runs.
[[nodiscard]] double sort_seconds(std::size_t size);

/// Times `job`, and reports its mean time over `yardstick_seconds` as the counter `name`.
void measure(benchmark::State& state, const char* name, double yardstick_seconds,
             const std::function<void()>& job);

/// The most bytes of resident memory that `job` adds at once.
[[nodiscard]] double peak_bytes_of(const std::function<void()>& job);

}  // namespace standoff::bench
