// The best reply to a chain, on one thread, as a multiple of std::sort on as many doubles.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "standoff/chain.h"
#include "support/markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

struct Setting {
  std::string_view shape;
  std::size_t size;
  std::size_t outlets;
  bool has_distance;
};

void time_chain(benchmark::State& state, const Setting& setting) {
  const testing::Sample sample = testing::shaped_market(setting.shape, setting.size);
  // Outlets stand at random customers, so they are dense where the market is.
  std::mt19937_64 random(setting.outlets);
  std::vector<Point> outlets(setting.outlets);
  std::ranges::generate(outlets, [&] {
    const std::size_t row = random() % sample.x.size();
    return Point{sample.x[row], sample.y[row]};
  });
  // R shrinks with the outlets' spacing, so that it bars a like part of every market.
  const double distance = 4 * sample.min_distance / std::sqrt(static_cast<double>(outlets.size()));
  const Options options = {.min_distance = setting.has_distance ? distance : 0, .threads = 1};
  Counts counts;
  measure(state, "sorts", sort_seconds(setting.size),
          [&] { counts = respond_to_chain(sample.customers(), {outlets}, options).counts; });
  state.counters["cells"] = static_cast<double>(counts.at("cells"));
  state.counters["sweeps"] = static_cast<double>(counts["sweeps"]);
  state.counters["passes"] =
      static_cast<double>(counts.at("discs_read")) / static_cast<double>(sample.x.size());
}

void add(std::string_view group, std::string_view shape, std::size_t size, std::size_t outlets) {
  for (const bool has_distance : {false, true}) {
    const std::string name =
        fmt::format("{}/{}/n={}/p={}/R{}0", group, shape, size, outlets, has_distance ? '>' : '=');
    benchmark::RegisterBenchmark(name.c_str(), time_chain,
                                 Setting{shape, size, outlets, has_distance})
        ->Unit(benchmark::kMillisecond)
        ->UseRealTime();
  }
}

bool add_all() {
  for (const std::string_view shape : testing::kOrdinaryShapes) {
    for (const std::size_t outlets : {1000, 10, 2}) add("chain", shape, 1'000'000, outlets);
  }
  for (const std::size_t size : {100'000, 10'000'000}) add("chain_size", "gaussian", size, 1000);
  for (const std::string_view shape : testing::kAwkwardShapes) {
    add("chain_awkward", shape, 100'000, 10);
  }
  return true;
}

const bool kAdded = add_all();

}  // namespace
}  // namespace standoff::bench
