// From a clean planar CSV file to arrays, and to the printed result of a whole process, each as
// a multiple of std::sort on as many doubles.

#include <fmt/format.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "io/table/table.h"
#include "support/markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

constexpr std::size_t kRows = 10'000'000;

/// A Gaussian market in a temporary file.
struct MarketFile {
  /// `digits` is the coordinates' significant digits: 9 for metres to the centimetre, 17 for all.
  explicit MarketFile(std::int64_t digits) {
    const testing::Sample sample = testing::shaped_market("gaussian", kRows);
    std::ofstream out(path);
    out << "x,y,weight\n";
    for (std::size_t i = 0; i < kRows; ++i) {
      out << fmt::format("{0:.{2}g},{1:.{2}g},{3}\n", sample.x[i], sample.y[i], digits,
                         1 + i % 997);
    }
  }
  ~MarketFile() { std::remove(path.c_str()); }

  std::string path =
      std::filesystem::temp_directory_path() / fmt::format("standoff-bench-{}.csv", getpid());
};

void read_csv(benchmark::State& state) {
  const MarketFile file(state.range(0));
  io::ReadOptions options;
  options.run.threads = static_cast<int>(state.range(1));
  measure(state, "sorts", sort_seconds(kRows), [&] {
    if (io::read_table_file(file.path, options).size() != kRows) {
      state.SkipWithError("rows were lost");
    }
  });
}

void whole_process(benchmark::State& state) {
  const MarketFile file(state.range(0));
  const std::string command = fmt::format("'{}' solve '{}' --threads {} >/dev/null",
                                          STANDOFF_COMMAND_PATH, file.path, state.range(1));
  measure(state, "sorts", sort_seconds(kRows), [&] {
    if (std::system(command.c_str()) != 0) state.SkipWithError("the command failed");
  });
}

void on_each_file(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgsProduct({{9, 17}, {1, 2}})
      ->ArgNames({"digits", "threads"})
      ->Unit(benchmark::kMillisecond)
      ->Iterations(5)
      ->UseRealTime();
}

BENCHMARK(read_csv)->Apply(on_each_file);
BENCHMARK(whole_process)->Apply(on_each_file);

}  // namespace
}  // namespace standoff::bench
