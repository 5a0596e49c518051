// From a file of the kinds that people have to the printed result of a whole process, as a multiple
// of std::sort on as many doubles, and the process's peak memory. The rasters need gdal_translate.

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>
#include <random>

#include "io/table/table.h"
#include "yardstick.h"

extern char** environ;

namespace standoff::bench {
namespace {

namespace fs = std::filesystem;

/// Runs a program to its end, and returns its peak memory in bytes. Throws if it fails.
double run(std::vector<std::string> words) {
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
  posix_spawn_file_actions_t quiet;
  posix_spawn_file_actions_init(&quiet);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&quiet, stream, "/dev/null", O_WRONLY, 0);
  }
  pid_t child = 0;
  int status = posix_spawnp(&child, arguments[0], &quiet, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&quiet);
  rusage usage{};
  if (status == 0) wait4(child, &status, 0, &usage);
  if (status != 0) throw std::runtime_error(words[0] + " failed");
  return 1024.0 * usage.ru_maxrss;
}

/// A folder that is removed with its contents.
struct Folder {
  Folder() { fs::create_directory(path); }
  ~Folder() { fs::remove_all(path); }

  fs::path path = fs::temp_directory_path() / fmt::format("standoff-bench-{}", getpid());
};

/// A square country, like a modelled population grid: smooth regions times noise, so that its
/// 32-bit cells span seven orders of magnitude. It is in tiles packed by Deflate.
std::string write_raster(const fs::path& folder, std::int64_t cells, bool degrees) {
  const int side = static_cast<int>(std::ceil(std::sqrt(cells)));
  std::mt19937_64 engine(1);
  std::normal_distribution<float> noise(0, 1.5);
  std::ofstream out(folder / "cells.bin", std::ios::binary);
  std::vector<float> row(side);
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      row[x] = std::exp(noise(engine) + 2 * std::sin(9.0F * x / side) * std::cos(7.0F * y / side));
    }
    out.write(reinterpret_cast<const char*>(row.data()), side * sizeof(float));
  }
  out.close();
  std::ofstream(folder / "cells.hdr")
      << fmt::format("ENVI\nsamples = {0}\nlines = {0}\nbands = 1\ndata type = 4\n", side);
  // Cells of three seconds of arc, as WorldPop's, or of 100 m, as a European census's.
  const Point corner = degrees ? Point{18, 53} : Point{4'321'000, 3'210'000};
  const double width = degrees ? side / 1200.0 : side * 100.0;
  const auto text = [](double value) { return fmt::format("{}", value); };
  std::string path = folder / "market.tif";
  run({"gdal_translate", "-co", "COMPRESS=DEFLATE", "-co", "TILED=YES", "-a_nodata", "-99999",
       "-a_srs", degrees ? "EPSG:4326" : "EPSG:3035", "-a_ullr", text(corner.x), text(corner.y),
       text(corner.x + width), text(corner.y - width), folder / "cells.bin", path});
  return path;
}

/// Addresses in no order round 300 towns of very unequal size, with whole weights. They have six
/// decimals in degrees, and two in metres.
std::string write_table(const fs::path& folder, std::int64_t rows, bool degrees) {
  std::mt19937_64 engine(1);
  std::uniform_real_distribution<> uniform;
  std::normal_distribution<> spread(0, 0.02);
  std::vector<Point> towns(300);
  for (Point& town : towns) town = {uniform(engine), uniform(engine)};
  std::string path = folder / "market.csv";
  std::ofstream out(path);
  out << (degrees ? "lon,lat,population\n" : "x,y,population\n");
  for (std::int64_t i = 0; i < rows; ++i) {
    const Point town = towns[static_cast<std::size_t>(std::pow(towns.size(), uniform(engine))) - 1];
    const Point at = {town.x + spread(engine), town.y + spread(engine)};
    const int weight = 1 + static_cast<int>(std::pow(500, uniform(engine)));
    out << (degrees
                ? fmt::format("{:.6f},{:.6f},{}\n", 15 + 8 * at.x, 49 + 5 * at.y, weight)
                : fmt::format("{:.2f},{:.2f},{}\n", 2e5 + 5e5 * at.x, 5.4e6 + 5e5 * at.y, weight));
  }
  return path;
}

using Writer = std::string (*)(const fs::path&, std::int64_t, bool);

void whole_process(benchmark::State& state, Writer write, bool degrees) {
  const std::int64_t size = state.range(0);
  const Folder folder;
  const std::string path = write(folder.path, size, degrees);
  double peak = 0;
  const auto solve = [&] {
    peak = run({STANDOFF_COMMAND_PATH, "solve", path, "-R", "10000", "--threads",
                std::to_string(state.range(1))});
  };
  // Beyond this size the yardstick is that of this size, so that times per cell compare.
  constexpr std::int64_t kLongestSort = 10'000'000;
  const std::int64_t sorted = std::min(size, kLongestSort);
  measure(state, "sorts", sort_seconds(sorted) * size / sorted, solve);
  state.counters["bytes_each"] = peak / size;
}

void read_csv(benchmark::State& state) {
  const Folder folder;
  const std::string path = write_table(folder.path, state.range(0), false);
  io::ReadOptions options;
  options.run.threads = static_cast<int>(state.range(1));
  measure(state, "sorts", sort_seconds(state.range(0)), [&] {
    if (std::ssize(io::read_table_file(path, options)) != state.range(0)) {
      state.SkipWithError("rows were lost");
    }
  });
}

void usual_sizes(benchmark::internal::Benchmark* benchmark) {
  benchmark->ArgsProduct({{1'000'000, 10'000'000}, {1, 2}})
      ->ArgNames({"n", "threads"})
      ->Unit(benchmark::kMillisecond)
      ->Iterations(5)
      ->UseRealTime();
}

BENCHMARK(read_csv)->Apply(usual_sizes);
BENCHMARK_CAPTURE(whole_process, raster_in_degrees, write_raster, true)->Apply(usual_sizes);
BENCHMARK_CAPTURE(whole_process, raster_in_metres, write_raster, false)->Apply(usual_sizes);
BENCHMARK_CAPTURE(whole_process, csv_in_degrees, write_table, true)->Apply(usual_sizes);
BENCHMARK_CAPTURE(whole_process, csv_in_metres, write_table, false)->Apply(usual_sizes);
BENCHMARK_CAPTURE(whole_process, huge_raster_in_degrees, write_raster, true)
    ->Args({100'000'000, 2})
    ->ArgNames({"n", "threads"})
    ->Unit(benchmark::kMillisecond)
    ->Iterations(1)
    ->UseRealTime();

}  // namespace
}  // namespace standoff::bench
