// Plans among listed sites, as multiples of std::sort on 10⁷ doubles.

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "support/cases.h"
#include "support/plan_markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

using testing::PlanSample;

constexpr std::size_t kSorted = 10'000'000;

struct Run {
  int sites;
  int threads;
  /// The time limit, in sorts.
  double limit;
};

void add(const std::string& name, const std::function<void(benchmark::State&)>& body,
         bool needs_data = true) {
  const auto run = [=](benchmark::State& state) {
    if (needs_data && !exists(testing::shared("data"))) {
      state.SkipWithError("the folder shared/data is absent");
    } else {
      body(state);
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), run)->Unit(benchmark::kMillisecond)->UseRealTime();
}

void time_plan(benchmark::State& state, PlanSample market, const Run& run) {
  market.open = market.rival_opens = run.sites;
  const double sort = sort_seconds(kSorted);
  PlanResult result;
  measure(state, "sorts", sort,
          [&] { result = market.solve(run.threads, {.time_limit = run.limit * sort}); });
  const double guarantee = result.guarantee.value();
  state.counters["guarantee"] = guarantee;
  state.counters["bound"] = result.bound.value();
  state.counters["gap%"] =
      100 * (result.bound.value() - guarantee) / (guarantee - result.without_plan.value());
  state.counters["nodes"] = static_cast<double>(result.counts["plan_nodes"]);
}

void add_games() {
  for (const Run run : {Run{5, 1, 60}, Run{10, 2, 100}, Run{15, 2, 10}, Run{20, 2, 10}}) {
    for (const bool is_weighted : {false, true}) {
      for (int name = 111; name <= (run.sites <= 10 ? 1011 : 211); name += 100) {
        add(fmt::format("plan_game/P={}/{}/{}", run.sites, is_weighted ? "weighted" : "plain",
                        name),
            [=](benchmark::State& state) {
              PlanSample game = testing::euclidean_game(name);
              std::mt19937_64 random(name);
              for (double& weight : game.sample.weights) {
                weight = is_weighted ? static_cast<double>(1 + random() % 10'000) : 1;
              }
              time_plan(state, game, run);
            });
      }
    }
  }
}

struct Chains {
  std::string_view first;
  std::string_view second;
  double min_distance;
  double travel;
};

void add_cook_county() {
  for (const Chains chains :
       {Chains{"CVS", "Walgreens", 250, 2000}, Chains{"Jewel-Osco", "Aldi", 250, 2000},
        Chains{"Dollar Tree", "Family Dollar", 400, 1500}}) {
    for (const auto& brands :
         {std::pair{chains.first, chains.second}, std::pair{chains.second, chains.first}}) {
      for (const int sites : {5, 10}) {
        add(fmt::format("plan_cook/P={}/{}", sites, brands.first), [=](benchmark::State& state) {
          PlanSample market = testing::cook_county(brands.first, brands.second);
          market.sample.min_distance = chains.min_distance;
          market.limit = chains.travel;
          time_plan(state, market, {sites, 2, 60});
        });
      }
    }
  }
}

void add_large_markets() {
  for (const std::string_view shape : testing::kOrdinaryShapes) {
    const auto body = [=](benchmark::State& state) {
      const PlanSample market = testing::shaped_plan_market(shape, 1'000'000, 10'000, 1000);
      std::ignore = sort_seconds(kSorted);
      state.counters["MB"] = peak_bytes_of([&] { time_plan(state, market, {3, 2, 60}); }) / 1e6;
    };
    add(fmt::format("plan_large/{}", shape), body, false);
  }
}

/// One fixed site is moved from customer to customer, and the rival answers with three.
void time_drags(benchmark::State& state, const PlanSample& market) {
  const Options options = {.min_distance = market.sample.min_distance};
  Planner planner(market.sample.customers(), market.problem(), options);
  std::mt19937_64 random(1);
  double longest = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    const std::size_t row = random() % market.sample.x.size();
    const std::array site = {Place{Point{market.sample.x[row] + 10, market.sample.y[row]}}};
    try {
      longest = std::max(longest, seconds_of([&] {
                           std::ignore = planner.plan({1, 3, site}, options);
                         }));
    } catch (const BrokenRule&) {
      ++state.counters["refused"];
    }
  }
  state.counters["longest_ms"] = 1000 * longest;
}

void add_drags() {
  add("plan_drag/cook", [](benchmark::State& state) {
    PlanSample market = testing::cook_county("CVS", "Walgreens");
    market.sample.min_distance = 250;
    market.limit = 2000;
    time_drags(state, market);
  });
  add("plan_drag/germany", [](benchmark::State& state) {
    PlanSample market = testing::with_outlets_and_sites(
        testing::read_market(testing::shared("data/markets/grid_germany_1km.csv")), 10'000, 800, 1);
    market.sample.min_distance = 1000;
    market.limit = 10'000;
    time_drags(state, market);
  });
}

bool add_all() {
  add_games();
  add_cook_county();
  add_large_markets();
  add_drags();
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
