#include "questions/request.h"

#include <cmath>

#include "io/distance.h"
#include "io/number.h"

namespace standoff::questions {

std::string Request::value(std::string_view option) const {
  const auto found = arguments.find(option);
  return found == arguments.end() || found->second.empty() ? "" : found->second.back();
}

int whole_number(const Request& request, std::string_view option, int least, int most,
                 std::string_view hint) {
  const std::optional<double> value = io::parse_double(request.value(option));
  if (!value || !(*value >= least && *value <= most && *value == std::floor(*value))) {
    io::refuse("--{} {} is not a whole number from {} to {}{}.", option,
               io::quoted(request.value(option)), least, most, hint);
  }
  return static_cast<int>(*value);
}

Options run_options(const Request& request) {
  Options options;
  options.progress = request.progress;
  options.cancelled = request.cancelled;
  if (request.has("threads")) {
    options.threads = whole_number(request, "threads", 0, 4096, ", where 0 means all cores");
  }
  return options;
}

Options solver_options(const Request& request, const io::Dataset& market) {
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

std::shared_ptr<const io::Dataset> load_market(const Request& request) {
  if (request.has("min-distance")) {  // A slip in R should not wait for a long read.
    static_cast<void>(io::parse_distance(request.value("min-distance"), 1, "-R"));
  }
  const io::ReadOptions options = read_options(request);
  return std::make_shared<io::Dataset>(
      io::make_dataset(request.read_layer(request.value("customers"), options), options));
}

io::ReadOptions layer_options(const Request& request, io::Role role, const io::Dataset& market) {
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
                     const io::Dataset& market) {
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

}  // namespace standoff::questions
