// Plans anywhere in the plane, on one thread, in multiples of std::sort on ten million doubles.
// Each run has a time limit in that unit, and reports its guarantee, its bound and the gap between
// them as a part of the gain over opening nothing.

#include <fmt/format.h>

#include <random>

#include "io/table/table.h"
#include "questions/request.h"
#include "support/cases.h"
#include "support/plan_markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

using testing::PlanSample;

constexpr std::size_t kYardstick = 10'000'000;

PlanSample cook() {
  PlanSample market = testing::cook_county("CVS", "Walgreens");
  market.sample.min_distance = 250;
  market.limit = 2000;
  return market;
}

PlanSample cook_anywhere() {
  PlanSample market = cook();
  market.sites.reset();
  return market;
}

/// A newcomer against the drugstores.
PlanSample germany() {
  questions::Request request;
  request.workspace->read_layer = io::read_table_file;
  request.arguments = {
      {"customers", {testing::shared("data/markets/grid_germany_1km.csv")}},
      {"crs", {"EPSG:3035"}},
      {"rivals", {testing::shared("data/markets/outlets_germany_drugstores.csv")}}};
  PlanSample market;
  const io::Layer& stores = request.layer({"rivals", questions::Type::kPoints}, *request.market());
  market.rivals = Place::list(io::row_positions(stores));
  for (const auto& row : testing::read_rows(request.value("customers"))) {
    market.sample.add(std::stod(row[0]), std::stod(row[1]), std::stod(row[2]));
  }
  market.sample.min_distance = 250;
  market.limit = 5000;
  return market;
}

/// Fifty customers of equal weight in a square of side 50, with no outlets.
PlanSample fifty(std::uint64_t seed, double min_distance) {
  std::mt19937_64 random(seed);
  const auto place = [&] { return static_cast<double>(random() % 50'000) / 1000; };
  PlanSample market;
  for (int k = 0; k < 50; ++k) {
    const double x = place();
    market.sample.add(x, place());
  }
  market.sample.min_distance = min_distance;
  return market;
}

struct Case {
  std::string name;
  std::function<PlanSample()> market;
  int open = 1;
  int rival_opens = 1;
  /// In the yardstick's unit.
  double time_limit = 60;
  /// Times the reply to one new site in a prepared market, as when a user drags it on a map.
  bool is_drag = false;
};

void time_case(benchmark::State& state, const Case& run) {
  if (!run.name.starts_with("fifty") && !exists(testing::shared("data/markets"))) {
    state.SkipWithError("../shared/data is absent");
    return;
  }
  const PlanSample market = run.market();
  const Customers customers = market.sample.customers();
  PlanProblem problem = market.problem();
  problem.rival_anywhere = true;
  if (market.limit) problem.site_decimals = 3;
  const Options options = {.min_distance = market.sample.min_distance, .threads = 1};
  const double yardstick = sort_seconds(kYardstick);
  const PlanSearch search = {.time_limit = run.time_limit * yardstick};
  PlanResult result;
  if (run.is_drag) {
    Planner planner(customers, problem, options);
    const auto heaviest = std::ranges::max_element(customers.weights) - customers.weights.begin();
    const std::array fixed = {Place{Point{customers.x[heaviest], customers.y[heaviest]}}};
    result = planner.plan({0, run.rival_opens}, options);
    measure(state, "sorts", yardstick, [&] {
      result = planner.plan({1, run.rival_opens, fixed}, options, search);
    });
  } else {
    measure(state, "sorts", yardstick, [&] {
      result = best_plan(customers, problem, {run.open, run.rival_opens}, options, search);
    });
  }
  const double gain = result.guarantee.value() - result.without_plan.value();
  const double gap = result.bound.value() - result.guarantee.value();
  state.SetLabel(fmt::format("{}: {} to {}, gap {:.1f}%", plan_status_name(result.status),
                             result.guarantee.text(), result.bound.text(),
                             gap == 0 ? 0 : 100 * gap / gain));
}

bool add_all() {
  std::vector<Case> cases = {{"cook", cook_anywhere, 0, 5},
                             {"cook", cook_anywhere, 1, 1},
                             {"cook", cook_anywhere, 3, 3},
                             {"cook_shortlist", cook, 3, 3, 5},
                             {"cook_drag", cook_anywhere, 1, 1, 60, true},
                             {"germany", germany, 1, 1},
                             {"germany_drag", germany, 1, 1, 60, true}};
  for (const std::uint64_t seed : {1, 2, 3}) {
    for (const double distance : {0, 2}) {
      for (const int sites : {2, 5, 10}) {
        cases.push_back({fmt::format("fifty/seed={}/R={}", seed, distance),
                         [=] { return fifty(seed, distance); }, sites, sites,
                         sites == 2 ? 60.0 : 5.0});
      }
    }
  }
  for (const Case& run : cases) {
    const std::string name =
        fmt::format("plane/{}/P={}/N={}/", run.name, run.open, run.rival_opens);
    benchmark::RegisterBenchmark(name.c_str(), time_case, run)
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime()
        ->Iterations(run.is_drag ? 20 : 1);
  }
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
