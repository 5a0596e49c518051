// Each method's time and counts as the market doubles. plot_methods.py fits and draws them.

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <random>

#include "standoff/standoff.h"
#include "support/markets.h"

namespace standoff::bench {
namespace {

using testing::Sample;

struct Series {
  Method method;
  /// "distinct" is uniform in a square of side 4, with weights so varied that best replies do not
  /// tie. It has no strong centroid. The others are those of `shaped_market`.
  std::string_view shape;
  double min_distance;
  std::size_t smallest;
  std::size_t largest;
};

Sample market_of(const Series& series, std::size_t size) {
  const bool is_distinct = series.shape == "distinct";
  Sample sample = testing::shaped_market(is_distinct ? "uniform" : series.shape, size);
  sample.min_distance = series.min_distance;
  if (is_distinct) {
    std::mt19937_64 engine(size);
    for (double& weight : sample.weights) weight = static_cast<double>(1 + (engine() >> 24));
  }
  return sample;
}

/// Of the whole process so far.
double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void time_method(benchmark::State& state, const Series& series, std::size_t size) {
  const Sample sample = market_of(series, size);
  const Options options = {
      .min_distance = sample.min_distance, .method = series.method, .threads = 1};
  Counts counts;
  for ([[maybe_unused]] const auto iteration : state) {
    counts = solve(sample.customers(), options).counts;
  }
  state.counters["customers"] = static_cast<double>(sample.x.size());
  state.counters["peak_MB"] = peak_megabytes();
  state.counters["early_ends"] =
      static_cast<double>(counts["strong_centroids"] + counts["conditional_centroids"]);
  for (const char* name :
       {"search_evaluations", "line_searches", "line_decisions", "linear_programs"}) {
    state.counters[name] = static_cast<double>(counts[name]);
  }
}

/// A series of its own, so that it has an exponent and CPU times to set beside the methods'.
void time_sort(benchmark::State& state, std::size_t size) {
  std::mt19937_64 engine(size);
  std::vector<double> values(size * size);
  for ([[maybe_unused]] const auto iteration : state) {
    state.PauseTiming();
    for (double& value : values) value = std::uniform_real_distribution<>()(engine);
    state.ResumeTiming();
    std::sort(values.begin(), values.end());
  }
  state.counters["customers"] = static_cast<double>(size);
}

bool add_all() {
  for (const Series& series : {Series{Method::kEnumerate, "distinct", 0.2, 5, 40},
                               Series{Method::kLines, "distinct", 0.2, 10, 80},
                               Series{Method::kLp, "distinct", 0, 250, 2000},
                               Series{Method::kParametric, "distinct", 0, 250, 2000},
                               Series{Method::kParametric, "distinct", 0.2, 250, 2000},
                               Series{Method::kParametric, "distinct", 3, 250, 2000},
                               Series{Method::kParametric, "gaussian", 0.2, 250, 2000},
                               Series{Method::kParametric, "grid", 4, 250, 2000},
                               Series{Method::kFast, "distinct", 0.2, 250, 2000}}) {
    for (std::size_t size = series.smallest; size <= series.largest; size *= 2) {
      const std::string name = fmt::format("methods/{}/{}/R={}/n={}", method_name(series.method),
                                           series.shape, series.min_distance, size);
      benchmark::RegisterBenchmark(name.c_str(), time_method, series, size)
          ->Unit(benchmark::kMillisecond);
    }
  }
  for (std::size_t size = 250; size <= 2000; size *= 2) {
    benchmark::RegisterBenchmark(fmt::format("methods/sort/n={}", size).c_str(), time_sort, size)
        ->Unit(benchmark::kMillisecond);
  }
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
