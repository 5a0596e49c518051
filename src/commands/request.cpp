#include "commands/request.h"

#include <cmath>

#include "io/distance.h"
#include "io/number.h"

namespace standoff::commands {

std::string Request::value(std::string_view option) const {
  const auto found = arguments.find(option);
  return found == arguments.end() || found->second.empty() ? "" : found->second.back();
}

Options run_options(const Request& request) {
  Options options;
  options.progress = request.progress;
  options.cancelled = request.cancelled;
  if (request.has("threads")) {
    const double threads = io::parse_double(request.value("threads")).value_or(-1);
    if (!(threads >= 0 && threads <= 4096 && threads == std::floor(threads))) {
      io::refuse("--threads {} is not a whole number from 1 to 4096, or 0 for all cores.",
                 io::quoted(request.value("threads")));
    }
    options.threads = static_cast<int>(threads);
  }
  return options;
}

Options solver_options(const Request& request, const io::Market& market) {
  Options options = run_options(request);
  if (request.has("min-distance")) {
    options.min_distance =
        io::parse_distance(request.value("min-distance"), market.plane.metres_per_unit(), "-R");
  }
  return options;
}

io::ReadOptions read_options(const Request& request) {
  io::ReadOptions options;
  for (const auto& [name, member] : io::kInputTexts) options.*member = request.value(name);
  options.planar = request.has("planar");
  options.skip_invalid = request.has("skip-invalid");
  options.keep_columns = request.keep_columns;
  options.run = run_options(request);
  options.notify = request.notify;
  return options;
}

std::shared_ptr<const io::Market> load_market(const Request& request) {
  if (request.has("min-distance")) {  // A slip in R should not wait for a long read.
    static_cast<void>(io::parse_distance(request.value("min-distance"), 1, "-R"));
  }
  const io::ReadOptions options = read_options(request);
  return std::make_shared<io::Market>(
      io::make_market(request.read_layer(request.value("customers"), options), options));
}

io::ReadOptions layer_options(const Request& request, io::Role role, const io::Market& market) {
  io::ReadOptions options;
  options.role = role;
  options.keep_columns = true;
  options.shared_crs = market.plane.source_crs();
  options.decimal = market.input.decimal;
  options.planar = market.input.planar;
  options.skip_invalid = market.input.skip_invalid;
  options.run = run_options(request);
  options.notify = request.notify;
  return options;
}

io::Layer load_layer(const Request& request, std::string_view option, io::Role role,
                     const io::Market& market) {
  const io::ReadOptions options = layer_options(request, role, market);
  io::Layer layer = request.read_layer(request.value(option), options);
  market.plane.bring(layer, market.bounds, options);
  return layer;
}

void Stopwatch::add_stats(const Request& request, const Counts& counts, io::Json& document) const {
  if (!request.has("stats")) return;
  using Seconds = std::chrono::duration<double>;
  io::Json& stats = document["stats"];
  stats["read_seconds"] = Seconds(read_ - start_).count();
  stats["solve_seconds"] = Seconds(solved_ - read_).count();
  for (const auto& [name, count] : counts) stats[name] = count;
}

}  // namespace standoff::commands
