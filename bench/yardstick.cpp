#include "yardstick.h"

#include <malloc.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <map>
#include <random>
#include <string>
#include <vector>

namespace standoff::bench {

double seconds_of(const std::function<void()>& job) {
  const auto start = std::chrono::steady_clock::now();
  job();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

double sort_seconds(std::size_t size) {
  static std::map<std::size_t, double> measured;
  const auto [known, is_new] = measured.try_emplace(size, INFINITY);
  std::mt19937_64 engine(size);
  std::vector<double> values(is_new ? size : 0);
  // Fresh numbers each time, or the branch predictor would learn a short array.
  const std::size_t runs = is_new ? std::clamp<std::size_t>(30'000'000 / size, 1, 50) : 0;
  for (std::size_t run = 0; run < runs; ++run) {
    for (double& value : values) value = std::uniform_real_distribution<>()(engine);
    known->second =
        std::min(known->second, seconds_of([&] { std::sort(values.begin(), values.end()); }));
  }
  return known->second;
}

void measure(benchmark::State& state, const char* name, double yardstick_seconds,
             const std::function<void()>& job) {
  double total = 0;
  for ([[maybe_unused]] const auto iteration : state) total += seconds_of(job);
  state.counters[name] = total / static_cast<double>(state.iterations()) / yardstick_seconds;
}

double peak_bytes_of(const std::function<void()>& job) {
  const auto peak = []() -> double {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
      if (word == "VmHWM:" && status >> word) return 1024 * std::stod(word);
    }
    return NAN;
  };
  malloc_trim(0);
  // This sets the kernel's record of the peak back to the present.
  std::ofstream("/proc/self/clear_refs") << 5;
  const double before = peak();
  job();
  return peak() - before;
}

}  // namespace standoff::bench
