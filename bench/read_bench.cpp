// From a clean planar CSV file to arrays, as a multiple of std::sort on as many doubles.

#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "io/table.h"
#include "support/markets.h"
#include "yardstick.h"

namespace standoff::bench {
namespace {

/// `digits` is the coordinates' significant digits: 9 for metres to the centimetre, 17 for all.
void write_market(const std::string& path, std::size_t rows, int digits) {
  const testing::Sample sample = testing::shaped_market("gaussian", rows);
  std::ofstream out(path);
  out << "x,y,weight\n";
  for (std::size_t i = 0; i < rows; ++i) {
    out << fmt::format("{0:.{2}g},{1:.{2}g},{3}\n", sample.x[i], sample.y[i], digits, 1 + i % 997);
  }
}

void read_csv(benchmark::State& state) {
  constexpr std::size_t kRows = 10'000'000;
  const std::string path =
      std::filesystem::temp_directory_path() / fmt::format("standoff-bench-{}.csv", getpid());
  write_market(path, kRows, static_cast<int>(state.range(0)));
  io::ReadOptions options;
  options.run.threads = static_cast<int>(state.range(1));
  measure(state, "sorts", sort_seconds(kRows), [&] {
    if (io::read_table_file(path, options).size() != kRows) state.SkipWithError("rows were lost");
  });
  std::filesystem::remove(path);
}

BENCHMARK(read_csv)
    ->ArgsProduct({{9, 17}, {1, 2}})
    ->ArgNames({"digits", "threads"})
    ->Unit(benchmark::kMillisecond)
    ->MinTime(2)
    ->UseRealTime();

}  // namespace
}  // namespace standoff::bench
