// Whole processes on real streets, from the files to the result, each as a multiple of std::sort on
// ten million doubles. The extracts are those of ../shared/data/roads.

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <fstream>

#include "io/table/table.h"
#include "support/cases.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

constexpr std::size_t kSorted = 10'000'000;

/// Runs the command in the folder of the extracts. What it prints must include `expected`.
void run_on_roads(benchmark::State& state, const std::string& arguments, const char* expected) {
  const std::string command =
      fmt::format("cd '{}' && '{}' {} --threads {} --json 2>/dev/null | grep -c '{}' >/dev/null",
                  testing::shared("data/roads").string(), STANDOFF_COMMAND_PATH, arguments,
                  state.range(0), expected);
  measure(state, "sorts", sort_seconds(kSorted), [&] {
    if (std::system(command.c_str()) != 0) state.SkipWithError("the command failed");
  });
}

bool has_extracts(benchmark::State& state) {
  if (exists(testing::shared("data/roads"))) return true;
  state.SkipWithError("../shared/data is absent");
  return false;
}

void roads_porto_shares(benchmark::State& state, const char* mode) {
  if (!has_extracts(state)) return;
  run_on_roads(
      state,
      fmt::format(
          "shares porto_towns.csv --outlets porto_towns.csv --roads porto.osm.pbf --mode {}", mode),
      "mean_travel");
}

/// The cells of Porto Alegre that have a health facility, in a temporary file.
struct Facilities {
  Facilities() {
    io::ReadOptions options;
    options.weight = "healthcare";
    options.skip_invalid = true;
    const io::Layer cells =
        io::read_table_file(testing::shared("data/roads/porto_alegre_hexgrid.csv"), options);
    std::ofstream out(path);
    out << "lon,lat\n";
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (cells.weight(i) > 0) out << fmt::format("{},{}\n", cells.x[i], cells.y[i]);
    }
  }
  ~Facilities() { std::remove(path.c_str()); }

  std::string path =
      std::filesystem::temp_directory_path() / fmt::format("standoff-bench-{}.csv", getpid());
};

void roads_porto_alegre_plan(benchmark::State& state, bool with_rivals, const char* options) {
  if (!has_extracts(state)) return;
  const Facilities facilities;
  run_on_roads(state,
               fmt::format("plan porto_alegre_hexgrid.csv --roads porto_alegre.osm.pbf --open 2 "
                           "--rival-opens 2 {} {}",
                           with_rivals ? "--rivals '" + facilities.path + "'" : "", options),
               "\"status\": \"optimal\"");
}

void on_threads(benchmark::internal::Benchmark* benchmark) {
  benchmark->Arg(1)->Arg(2)->ArgName("threads");
  benchmark->Unit(benchmark::kMillisecond)->Iterations(3)->UseRealTime();
}

BENCHMARK_CAPTURE(roads_porto_shares, drive, "drive")->Apply(on_threads);
BENCHMARK_CAPTURE(roads_porto_shares, walk, "walk")->Apply(on_threads);
BENCHMARK_CAPTURE(roads_porto_alegre_plan, rivals, true, "--mode walk --max-travel 15min")
    ->Apply(on_threads);
BENCHMARK_CAPTURE(roads_porto_alegre_plan, no_outlets, false, "--mode walk --max-travel 15min")
    ->Apply(on_threads);

}  // namespace
}  // namespace standoff::bench
