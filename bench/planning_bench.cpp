// The planning questions on one thread, as multiples of one `solve` or `respond` on the same
// market.

#include "standoff/planning.h"

#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ctime>
#include <functional>
#include <numbers>
#include <random>

#include "support/cases.h"

namespace standoff::bench {
namespace {

using testing::Sample;

constexpr std::size_t kManyPlaces = 100'000;
constexpr std::size_t kRankedSites = 10'000;

/// Processor time, which other programs on the machine disturb least.
double cpu_seconds_of(const std::function<void()>& job) {
  const std::clock_t start = std::clock();
  job();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

struct Trial {
  Sample sample;
  Options options;

  /// Reports the time of `job` over the mean time of `unit`, which runs before and after it.
  static void compare(benchmark::State& state, const char* name, int repeats,
                      const std::function<void()>& unit, const std::function<void()>& job) {
    double units = 0;
    double jobs = 0;
    const auto time_units = [&] {
      state.PauseTiming();
      for (int run = 0; run < repeats; ++run) units += cpu_seconds_of(unit) / (2 * repeats);
      state.ResumeTiming();
    };
    unit();
    for ([[maybe_unused]] const auto iteration : state) {
      time_units();
      jobs += cpu_seconds_of(job);
      time_units();
    }
    state.counters[name] = jobs / units;
  }

  void against_solve(benchmark::State& state, const std::function<void()>& job) const {
    compare(
        state, "solves", 2, [&] { benchmark::DoNotOptimize(solve(sample.customers(), options)); },
        job);
  }

  /// Sites as thick on the ground as the customers are, but not at them.
  [[nodiscard]] std::vector<Point> sites(std::size_t count) const {
    std::mt19937_64 engine(count);
    const double jitter = sample.min_distance / 10;
    const auto near = [&](double value) {
      return value + std::uniform_real_distribution<>(-jitter, jitter)(engine);
    };
    std::vector<Point> points(count);
    for (Point& point : points) {
      const std::size_t row = engine() % sample.x.size();
      point = {near(sample.x[row]), near(sample.y[row])};
    }
    return points;
  }

  /// Winding roads of 20 segments each.
  [[nodiscard]] std::vector<Polyline> roads(std::size_t segments) const {
    constexpr std::size_t kSegmentsEach = 20;
    std::mt19937_64 engine(segments);
    std::normal_distribution<> bend(0, 0.3);
    const double step = sample.min_distance / 10;
    std::vector<Polyline> lines;
    for (const Point start : sites(segments / kSegmentsEach)) {
      Polyline& line = lines.emplace_back(1, start);
      double heading = std::uniform_real_distribution<>(0, 2 * std::numbers::pi)(engine);
      while (line.size() <= kSegmentsEach) {
        heading += bend(engine);
        line.push_back(
            {line.back().x + step * std::cos(heading), line.back().y + step * std::sin(heading)});
      }
    }
    return lines;
  }
};

void time_region(benchmark::State& state, const Trial& trial) {
  trial.against_solve(state, [&] {
    benchmark::DoNotOptimize(region(trial.sample.customers(), {}, trial.options));
  });
}

void time_allowed(benchmark::State& state, const Trial& trial, const Allowed& allowed) {
  trial.against_solve(state, [&] {
    const Counts counts = solve_restricted(trial.sample.customers(), allowed, trial.options).counts;
    state.counters["sites_tried"] = static_cast<double>(counts.at("sites_tried"));
  });
}

void time_along(benchmark::State& state, const Trial& trial) {
  const std::vector<Polyline> roads = trial.roads(kManyPlaces);
  time_allowed(state, trial, std::span(roads));
}

void time_among(benchmark::State& state, const Trial& trial) {
  const std::vector<Point> sites = trial.sites(kManyPlaces);
  time_allowed(state, trial, std::span(sites));
}

void time_protect(benchmark::State& state, const Trial& trial, const Goal& goal) {
  trial.against_solve(state, [&] {
    const Counts counts = protect(trial.sample.customers(), goal, trial.options).counts;
    state.counters["optima"] = static_cast<double>(counts.at("optima"));
  });
}

void time_majority(benchmark::State& state, const Trial& trial) {
  time_protect(state, trial, Goal::majority());
}

void time_share(benchmark::State& state, const Trial& trial) { time_protect(state, trial, {0.6}); }

void time_curve(benchmark::State& state, const Trial& trial) {
  trial.against_solve(state, [&] {
    benchmark::DoNotOptimize(curve(trial.sample.customers(), {std::nullopt, 50}, trial.options));
  });
}

void time_rank(benchmark::State& state, const Trial& trial) {
  const std::vector<Point> sites = trial.sites(kRankedSites);
  const Customers customers = trial.sample.customers();
  std::size_t next = 0;
  Trial::compare(
      state, "responds", 20,
      [&] {
        benchmark::DoNotOptimize(respond(customers, sites[next++ % sites.size()], trial.options));
      },
      [&] { benchmark::DoNotOptimize(rank(customers, sites, trial.options)); });
}

using Timer = void (*)(benchmark::State&, const Trial&);

void run(benchmark::State& state, Timer timer, std::string_view market, bool has_distance) {
  Trial trial;
  if (market == "germany") {
    const auto file = testing::shared("data/markets/grid_germany_1km.csv");
    if (!std::filesystem::exists(file)) return state.SkipWithError("../shared/data is absent");
    trial.sample = testing::read_market(file);
    trial.sample.min_distance = 10'000;
  } else {
    trial.sample = testing::shaped_market(market, 1'000'000);
  }
  trial.options = {.min_distance = has_distance ? trial.sample.min_distance : 0, .threads = 1};
  timer(state, trial);
}

void add(std::string_view question, Timer timer, bool has_distance) {
  for (const std::string_view market : {"germany", "gaussian", "clustered"}) {
    const std::string name =
        fmt::format("planning/{}/{}/R{}0", question, market, has_distance ? '>' : '=');
    benchmark::RegisterBenchmark(name.c_str(), run, timer, market, has_distance)
        ->Unit(benchmark::kMillisecond)
        ->Iterations(timer == time_rank || timer == time_curve ? 1 : 3);
  }
}

bool add_all() {
  for (const bool has_distance : {false, true}) {
    add("region", time_region, has_distance);
    add("along", time_along, has_distance);
    add("among", time_among, has_distance);
  }
  // These find their own distances. R is that of the `solve` that they are measured against.
  add("protect_majority", time_majority, true);
  add("protect_share", time_share, true);
  add("curve", time_curve, true);
  add("rank", time_rank, true);
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
