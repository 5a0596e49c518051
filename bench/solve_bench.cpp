// From arrays in memory to a proven result, as a multiple of std::sort on as many doubles.

#include <fmt/format.h>
#include <hwy/targets.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <vector>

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

  /// A Highway target, or 0 for the best.
  std::int64_t target = 0;
};

void time_solve(benchmark::State& state, const Setting& setting) {
  const Sample sample = testing::shaped_market(setting.shape, setting.size);
  const Options options = {.min_distance = setting.has_distance ? sample.min_distance : 0,
                           .threads = 1};
  hwy::SetSupportedTargetsForTest(setting.target);
  measure(state, "sorts", sort_seconds(setting.size),
          [&] { (void)solve(sample.customers(), options); });
  hwy::SetSupportedTargetsForTest(0);
}

/// The worst and the mean of each figure, over several markets of one shape and several distances.
void time_worst(benchmark::State& state, std::string_view shape, std::size_t size) {
  constexpr std::array kDistances = {0.0, 0.3, 1.0, 3.0};
  const int seeds = size < 10'000'000 ? 3 : 2;
  const auto note = [&](const std::string& name, double value) {
    state.counters[name] = std::max<double>(state.counters[name], value);
    state.counters[name + "_mean"] += value / seeds / kDistances.size();
  };
  for ([[maybe_unused]] const auto iteration : state) {
    for (int seed = 1; seed <= seeds; ++seed) {
      const Sample sample = testing::shaped_market(shape, size, seed);
      const auto count = static_cast<double>(sample.x.size());
      const double sort = sort_seconds(size) * count / static_cast<double>(size);
      for (const double distance : kDistances) {
        Options options = {.min_distance = distance * sample.min_distance, .threads = 2};
        Result result;
        const auto job = [&] { result = solve(sample.customers(), options); };
        // With the three arrays of input.
        note("bytes", 3 * sizeof(double) + peak_bytes_of(job) / count);
        note("two_threads", seconds_of(job) / sort);
        options.threads = 1;
        note("one_thread", seconds_of(job) / sort);
        note("passes", static_cast<double>(result.counts.at("customers_read")) / count);
        if (seed > 1 || distance > kDistances[1]) continue;
        const double check = seconds_of([&] {
          if (!verify(sample.customers(), result, options).accepted)
            state.SkipWithError("rejected");
        });
        state.counters["verify"] = std::max<double>(state.counters["verify"], check / sort);
      }
    }
  }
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
    const std::string name = fmt::format("{}/{}/n={}/{}", group, setting.shape, setting.size,
                                         distances[has_distance ? 1 : 0]);
    benchmark::RegisterBenchmark(name.c_str(), group == "awkward" ? time_awkward : time_solve,
                                 setting)
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime();
  }
}

bool add_all() {
  std::vector<std::string_view> shapes(testing::kOrdinaryShapes.begin(),
                                       testing::kOrdinaryShapes.end());
  shapes.insert(shapes.end(), testing::kCensusShapes.begin(), testing::kCensusShapes.end());
  for (const std::string_view shape : shapes) {
    for (const std::size_t size : {1'000'000, 10'000'000}) {
      benchmark::RegisterBenchmark(fmt::format("solve/{}/n={}", shape, size).c_str(), time_worst,
                                   shape, size)
          ->Iterations(1)
          ->Unit(benchmark::kMillisecond);
    }
  }
  for (std::size_t size = 100; size <= 10'000'000; size *= 10)
    add("sizes", {"gaussian", size, false});
  for (const std::size_t size : {100'000, 1'000'000}) {
    for (const std::string_view shape : testing::kAwkwardShapes)
      add("awkward", {shape, size, false});
    add("awkward", {"jump", size, false});
  }
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    add(fmt::format("target/{}", hwy::TargetName(target)), {"gaussian", 10'000'000, false, target});
  }
  if (std::getenv("STANDOFF_BENCH_HUGE") != nullptr) add("huge", {"gaussian", 100'000'000, false});
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
