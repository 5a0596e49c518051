// Contours, their check, and the depths of a whole sample, on one thread, as multiples of the time
// that std::sort takes on ten million doubles.

#include "standoff/statistics.h"

#include <fmt/format.h>

#include "support/markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

using testing::Sample;

constexpr std::size_t kSorted = 10'000'000;
const std::vector<double> kTenShares = {0.03, 0.06, 0.09, 0.12, 0.15, 0.18, 0.21, 0.24, 0.27, 0.3};

/// "unlike_axes" is Gaussian, with x in units a million times smaller, and no weights.
Sample sample_of(std::string_view shape, std::size_t size) {
  if (shape != "unlike_axes") return testing::shaped_market(shape, size);
  Sample sample = testing::shaped_market("gaussian", size);
  for (double& x : sample.x) x *= 1e6;
  sample.weights.clear();
  return sample;
}

void time_job(benchmark::State& state, const std::function<void()>& job) {
  measure(state, "sorts", sort_seconds(kSorted), job);
}

void time_contours(benchmark::State& state, const Sample& sample) {
  time_job(state, [&] {
    benchmark::DoNotOptimize(median(sample.customers(), {.shares = kTenShares}, {.threads = 1}));
  });
}

void time_regions(benchmark::State& state, const Sample& sample) {
  const Options options = {.min_distance = sample.min_distance, .threads = 1};
  time_job(state,
           [&] { benchmark::DoNotOptimize(region(sample.customers(), kTenShares, options)); });
}

void time_verify(benchmark::State& state, const Sample& sample) {
  const RegionResult result =
      region(sample.customers(), kTenShares, {.min_distance = sample.min_distance});
  time_job(state, [&] {
    if (!verify(sample.customers(), result, {.threads = 1}).accepted)
      state.SkipWithError("rejected");
  });
}

void time_bagplot(benchmark::State& state, const Sample& sample) {
  time_job(state, [&] {
    benchmark::DoNotOptimize(median(sample.customers(), {.bagplot = 3}, {.threads = 1}));
  });
}

void time_depths(benchmark::State& state, const Sample& sample) {
  time_job(state,
           [&] { benchmark::DoNotOptimize(sample_depths(sample.customers(), {.threads = 1})); });
}

void add(std::string_view job, void (*timer)(benchmark::State&, const Sample&), std::size_t size) {
  for (const std::string_view shape : {"gaussian", "clustered", "unlike_axes"}) {
    const auto run = [=](benchmark::State& state) { timer(state, sample_of(shape, size)); };
    benchmark::RegisterBenchmark(fmt::format("statistics/{}/{}", job, shape).c_str(), run)
        ->Unit(benchmark::kMillisecond)
        ->Iterations(1);
  }
}

bool add_all() {
  add("ten_contours", time_contours, 1'000'000);
  add("ten_regions", time_regions, 1'000'000);
  add("verify_ten_regions", time_verify, 1'000'000);
  add("bagplot", time_bagplot, 1'000'000);
  add("depths", time_depths, 100'000);
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
