// From arrays in memory to a proven result, as a multiple of std::sort on as many doubles.

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <numeric>

#include "standoff/planning.h"
#include "support/markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

using testing::Sample;

struct Setting {
  std::string_view shape;
  std::size_t size;
  bool has_distance;
  int threads = 1;
  /// A Highway target, or 0 for the best.
  std::int64_t target = 0;
};

/// The least that any method must do.
double read_seconds(const Sample& sample) {
  double least = INFINITY;
  for (int run = 0; run < 3; ++run) {
    least = std::min(least, seconds_of([&] {
                       for (const auto* column : {&sample.x, &sample.y, &sample.weights}) {
                         benchmark::DoNotOptimize(std::reduce(column->begin(), column->end()));
                       }
                     }));
  }
  return least;
}

void time_solve(benchmark::State& state, const Setting& setting) {
  const Sample sample = testing::shaped_market(setting.shape, setting.size);
  const Options options = {.min_distance = setting.has_distance ? sample.min_distance : 0,
                           .threads = setting.threads};
  // A market of 100 is measured against a sort of 10,000.
  const double sort = sort_seconds(setting.size == 100 ? 10'000 : setting.size);
  hwy::SetSupportedTargetsForTest(setting.target);
  Counts counts;
  const auto job = [&] { counts = solve(sample.customers(), options).counts; };
  const auto size = static_cast<double>(sample.x.size());
  // With the three arrays of input.
  state.counters["bytes"] = 3 * sizeof(double) + peak_bytes_of(job) / size;
  measure(state, "sorts", sort, job);
  hwy::SetSupportedTargetsForTest(0);
  state.counters["reads"] = state.counters["sorts"] * sort / read_seconds(sample);
  state.counters["passes"] = static_cast<double>(counts["customers_read"]) / size;
}

/// The mean over the ordinary shapes, with and without a distance.
double ordinary_seconds(std::size_t size) {
  static std::map<std::size_t, double> measured;
  const auto [known, is_new] = measured.try_emplace(size, 0);
  if (!is_new) return known->second;
  constexpr int kRuns = 4;
  for (const std::string_view shape : testing::kOrdinaryShapes) {
    const Sample sample = testing::shaped_market(shape, size);
    for (int run = 0; run < 2 * kRuns; ++run) {
      const Options options = {.min_distance = run % 2 * sample.min_distance, .threads = 1};
      known->second += seconds_of([&] { (void)solve(sample.customers(), options); });
    }
  }
  return known->second /= 2 * kRuns * testing::kOrdinaryShapes.size();
}

void time_awkward(benchmark::State& state, const Setting& setting) {
  const bool is_jump = setting.shape == "jump";
  const Sample sample = testing::shaped_market(is_jump ? "gaussian" : setting.shape, setting.size);
  Options options = {.min_distance = setting.has_distance ? sample.min_distance : 0, .threads = 1};
  if (is_jump) {
    // Just under and just over the R at which the best share passes 55%.
    const Protection jump = protect(sample.customers(), {0.55});
    options.min_distance = setting.has_distance ? jump.min_distance : jump.too_short.value_or(0);
  }
  measure(state, "ordinary", ordinary_seconds(setting.size),
          [&] { (void)solve(sample.customers(), options); });
}

void add(std::string_view group, Setting setting) {
  for (const bool has_distance : {false, true}) {
    setting.has_distance = has_distance;
    const auto distances =
        setting.shape == "jump" ? std::array{"under", "over"} : std::array{"R=0", "R>0"};
    const std::string name =
        fmt::format("{}/{}/n={}/{}/threads={}", group, setting.shape, setting.size,
                    distances[has_distance ? 1 : 0], setting.threads);
    benchmark::RegisterBenchmark(name.c_str(), group == "awkward" ? time_awkward : time_solve,
                                 setting)
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime();
  }
}

bool add_all() {
  for (const std::string_view shape : testing::kOrdinaryShapes) {
    for (std::size_t size = 100; size <= 10'000'000; size *= 10) add("solve", {shape, size, false});
    for (const std::size_t size : {1'000'000, 10'000'000}) add("solve", {shape, size, false, 2});
  }
  for (const std::size_t size : {100'000, 1'000'000}) {
    for (const std::string_view shape : testing::kAwkwardShapes)
      add("awkward", {shape, size, false});
    add("awkward", {"jump", size, false});
  }
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    add(fmt::format("target/{}", hwy::TargetName(target)),
        {"gaussian", 10'000'000, false, 1, target});
  }
  if (std::getenv("STANDOFF_BENCH_HUGE") != nullptr) add("huge", {"gaussian", 100'000'000, false});
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
