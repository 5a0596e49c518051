// `depth`: the Tukey depth of each point of a sample, or of other points within it.

#include <algorithm>
#include <numeric>

#include "questions/median/sample.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kQueries = {"queries", Type::kPoints, "FILE",
                             "The points whose depths are wanted. Default: the sample's own"};
constexpr Option kAt = {.name = "at",
                        .type = Type::kPosition,
                        .value = "X,Y",
                        .help = "One such point. May repeat",
                        .repeats = true};

/// From the columns that have the names of the sample's, or else as any file of points is read.
io::Layer read_queries(const Request& request, const io::Dataset& sample) {
  io::ReadOptions options = request.layer_options(kQueries, sample);
  options.any_two_columns = true;
  const auto read = [&](const io::ReadOptions& how) {
    return request.workspace->read_layer(request.value(kQueries.name), how);
  };
  std::optional<io::Layer> layer;
  if (const auto& [x, y] = sample.customers.position_names;
      !x.empty() && options.x.empty() && options.y.empty()) {
    io::ReadOptions named = options;
    named.x = x;
    named.y = y;
    try {
      layer = read(named);
    } catch (const InputError&) {
      // Any fault but the lack of those columns is met again below.
      layer.reset();
    }
  }
  if (!layer) layer = read(options);
  sample.plane.bring(*layer, sample.bounds, options);
  return std::move(*layer);
}

double share_of(const Weight& depth, const Totals& totals) {
  return std::min(1.0, depth.value() / totals.total_weight.value());
}

/// `columns` are those of the points whose depths were found.
void describe(Answer& answer, const Depths& result, const io::Columns& columns) {
  constexpr std::size_t kShown = 10;
  const io::Dataset& sample = *answer.market;
  const auto position = [&](std::size_t row) {
    return result.points ? (*result.points)[row] : sample.customers.position(row);
  };
  const auto amount = [&](std::size_t row) {
    return amount_text(result.depths[row], share_of(result.depths[row], result));
  };
  const std::size_t count = result.depths.size();
  if (count == 1) {
    answer.headline =
        fmt::format("The Tukey depth at {} is {}.", point_text(position(0), sample), amount(0));
    return;
  }
  std::vector<std::size_t> order(count);
  std::iota(order.begin(), order.end(), 0);
  const auto units = [&](std::size_t row) { return result.depths[row].units; };
  const std::size_t shallowest = std::ranges::min(order, {}, units);
  const auto shown = order.begin() + static_cast<std::ptrdiff_t>(std::min(kShown, count));
  std::ranges::partial_sort(order, shown, {},
                            [&](std::size_t row) { return std::pair(-units(row), row); });
  answer.headline = fmt::format("The Tukey depths of {} range from {} to {}.",
                                io::counted(std::ssize(order), "point"), amount(shallowest),
                                amount(order.front()));
  std::vector<TextRow> rows = {{"Depth", "Share", "Point", "Position"}};
  for (const std::size_t row : std::span(order.begin(), shown)) {
    rows.push_back({weight_text(result.depths[row]),
                    share_text(share_of(result.depths[row], result)), row_text("row", columns, row),
                    point_text(position(row), sample)});
  }
  answer.details = "\n" + table_lines(rows, "rrll");
  if (count > kShown) {
    answer.details +=
        fmt::format("  and {} no deeper; --json lists all\n",
                    io::counted(std::ssize(order) - std::int64_t{kShown}, "more point"));
  }
}

Answer run_depth(Request& request) {
  if (request.has(kQueries) && request.has(kAt))
    io::refuse("--queries and --at both give the points. Give one of them.");
  const auto sample = read_points(request, kSample);
  std::optional<std::vector<Point>> points;
  io::Layer queried;
  if (request.has(kAt)) points = request.positions(kAt, *sample);
  if (request.has(kQueries)) {
    queried = read_queries(request, *sample);
    points = io::row_positions(queried);
  }
  const io::Columns& columns = points ? queried.columns : sample->customers.columns;
  const Depths result = request.timed([&] {
    return depths(sample->customers.customers(), std::move(points), request.run_options());
  });
  Answer answer = answer_about(kSample, sample, result, io::market_json(result, *sample));
  answer.document["depths"] = Json::array({result.depths.begin(), result.depths.end()});
  if (result.points) {
    Json& queries = answer.document["queries"] = Json::array();
    for (std::size_t row = 0; row < result.points->size(); ++row) {
      Feature& feature = answer.features.emplace_back(
          point_feature("query", (*result.points)[row], sample->plane));
      queries.push_back(feature.properties);
      feature.properties["depth"] = result.depths[row];
      feature.properties["share"] = share_of(result.depths[row], result);
      io::add_own_columns(feature.properties, columns, row);
    }
  }
  describe(answer, result, columns);
  return answer;
}

Verdict check_depths(const Saved& result, const io::Dataset& sample, const Request& request) {
  Depths claimed = {io::saved_totals(result), {}, {}, {}};
  for (const Saved& depth : result["depths"].items()) claimed.depths.push_back(depth.weight());
  std::vector<Saved> positions;
  if (result.has("queries")) {
    positions = result["queries"].items();
    std::vector<Point>& points = claimed.points.emplace();
    for (const Saved& position : positions) points.push_back(position.point());
  }
  if (request.has(kQueries) && claimed.points != io::row_positions(read_queries(request, sample))) {
    return rejection("The result is not for the points of --queries.");
  }
  Verdict verdict = verify(sample.customers.customers(), claimed, request.run_options());
  if (!claimed.points) return verdict;
  return with_coordinates(with_source(std::move(verdict), "points", kQueries, request), positions,
                          sample.plane);
}

}  // namespace

extern const Question kDepth = {.kind = "depth",
                                .command = "depth",
                                .purpose = "How deep in a sample does each point lie?",
                                .examples =
                                    "standoff depth sample.csv --x income --y rate -o depths.csv\n"
                                    "standoff depth sample.csv --x income --y rate --at 40000,0.05",
                                .options = {kQueries, kAt},
                                .run = run_depth,
                                .check = check_depths,
                                .has_map = false};

}  // namespace standoff::questions
