#include "questions/plan/roads.h"

#include <cmath>
#include <filesystem>
#include <map>

#include "io/distance.h"
#include "io/number.h"
#include "io/roads/lines.h"
#include "io/roads/osm.h"

namespace standoff::questions {
namespace {

constexpr std::string_view kMaxTravelName = "max-travel";
/// A choice: a longer leg to the street, six minutes on foot, earns a warning.
constexpr double kFarFromStreetMetres = 500;
/// A choice: streets miss the market if no customer is this near to the box that holds them, nor
/// within a tenth of its size.
constexpr double kMissMetres = 5000;
constexpr double kSecondsPerMetreWalked = 3.6 / kWalkingSpeed;

/// Fifteen digits undo a product's rounding, so that 1.1 minutes are exactly 66 seconds.
double as_typed(double product) {
  return io::parse_double(fmt::format("{:.15g}", product)).value_or(product);
}

/// Reads "90s", "10min" or "1.5h" as seconds. Empty unless it ends in a unit of time.
std::optional<double> parse_time(std::string_view text) {
  const std::string typed = io::lower(io::trim(text));
  const std::size_t split = typed.find_last_not_of("abcdefghijklmnopqrstuvwxyz") + 1;
  const std::string unit = typed.substr(split);
  const double seconds = unit.empty()                                    ? 0
                         : io::listed(unit, "s sec secs second seconds") ? 1
                         : io::listed(unit, "min mins minute minutes")   ? 60
                         : io::listed(unit, "h hr hrs hour hours")       ? 3600
                                                                         : 0;
  if (seconds == 0) return std::nullopt;
  const double amount = seconds * io::parse_double(io::trim(typed.substr(0, split))).value_or(NAN);
  if (!(amount >= 0 && std::isfinite(amount))) {
    io::refuse("--max-travel {} is not a time of 0 or more. Write it like 90s, 10min or 1.5h.",
               io::quoted(text));
  }
  return as_typed(amount);
}

void refuse_without_roads(const Request& request) {
  for (const Option& option : {kMode, kMetric, kRuleDistance}) {
    if (!request.has(option) || request.value(option.name) == "straight") continue;
    io::refuse("--{} is about travel on streets. Name them with --roads, or leave it out.",
               option.name);
  }
  if (!parse_time(request.value(kMaxTravelName))) return;
  io::refuse("--max-travel {} is a time, which needs --roads. Otherwise give {}.",
             io::quoted(request.value(kMaxTravelName)),
             request.has("costs") ? "a bare number in the units of --costs" : "a distance");
}

void require_overlap(const StreetMap& map, const io::Dataset& market, const std::string& source) {
  io::Box box;
  for (const Point node : map.nodes) box.add(node);
  const io::Box near = box.grown(std::max(kMissMetres / map.metres_per_unit, box.size() / 10));
  for (std::size_t i = 0; i < market.customers.size(); ++i) {
    if (near.contains(market.customers.position(i))) return;
  }
  const auto place = [&](const io::Box& of) {
    if (!market.plane.geographic()) return fmt::format("{:g}, {:g}", of.centre().x, of.centre().y);
    const Point centre = market.plane.lon_lat(of.centre());
    return fmt::format("lon {:.2f}, lat {:.2f}", centre.x, centre.y);
  };
  io::refuse(
      "{}: its streets miss the market. They lie around {}, and the customers around {}. Give "
      "streets that cover the customers, or check the coordinate systems.",
      source, place(box), place(market.bounds));
}

StreetMap osm_in_plane(const Request& request, const io::Dataset& market, io::Mode mode) {
  const std::string path = request.value(kRoads.name);
  if (!market.plane.geographic()) {
    io::refuse(
        "{}: it is in longitude and latitude, but the customers have no place on the Earth. Name "
        "their coordinate system with --crs, and leave out --planar.",
        path);
  }
  const io::ReadOptions options = request.layer_options(kRoads, market);
  StreetMap map = io::read_osm(path, mode, options);
  io::Layer nodes;
  nodes.source = path;
  nodes.crs = io::kLonLat;
  for (const Point node : map.nodes) {
    nodes.x.push_back(node.x);
    nodes.y.push_back(node.y);
  }
  // With no box, it leaves streets that are far from the market to `require_overlap`.
  market.plane.bring(nodes, {}, options);
  for (std::size_t i = 0; i < map.nodes.size(); ++i) map.nodes[i] = nodes.position(i);
  return map;
}

StreetMap read_streets(const Request& request, const io::Dataset& market, io::Mode mode) {
  const std::string source = request.value(kRoads.name);
  StreetMap map = io::is_osm_file(source)
                      ? osm_in_plane(request, market, mode)
                      : io::streets_of_lines(request.layer(kRoads, market), mode, request.notify);
  map.metres_per_unit = market.plane.metres_per_unit().value_or(1);
  require_overlap(map, market, source);
  return map;
}

/// The rows that share some trouble.
struct Rows {
  std::int64_t count = 0;
  double weight = 0;
  std::size_t first = 0;

  void add(std::size_t row, double amount) {
    if (count++ == 0) first = row;
    weight += amount;
  }
  [[nodiscard]] std::string customers() const {
    return fmt::format(
        "{}, of weight {},", io::counted(count, "customer"),
        io::grouped(io::shortest(*io::parse_double(fmt::format("{:.12g}", weight)))));
  }
  [[nodiscard]] std::string_view are() const { return count == 1 ? "is" : "are"; }
};

std::string position_text(Point at, const io::Plane& plane) {
  if (!plane.geographic()) return fmt::format("{}, {}", io::shortest(at.x), io::shortest(at.y));
  const Point angle = plane.lon_lat(at);
  return fmt::format("lon {:.5f}, lat {:.5f}", angle.x, angle.y);
}

}  // namespace

std::optional<RoadTravel> RoadTravel::read(const Request& request, const io::Dataset& market) {
  if (!request.has(kRoads)) {
    refuse_without_roads(request);
    return std::nullopt;
  }
  if (request.has("costs")) io::refuse("--roads and --costs both give the travel. Keep one.");
  RoadTravel travel;
  travel.mode_ = request.value(kMode.name) == "walk" ? io::Mode::kWalk : io::Mode::kDrive;
  travel.rules_walked_ = request.value(kRuleDistance.name) == "walk";
  const std::string metric = request.value(kMetric.name);
  travel.metric_ = metric == "distance" ? Metric::kDistance : Metric::kTime;
  if (request.has(kMaxTravelName)) {
    const std::string text = request.value(kMaxTravelName);
    const bool bare_seconds = metric == "time" && io::parse_double(io::trim(text));
    const std::optional<double> seconds = parse_time(bare_seconds ? text + "s" : text);
    const Metric kind = seconds ? Metric::kTime : Metric::kDistance;
    const double unit = market.plane.metres_per_unit().value_or(1);
    double limit = seconds ? *seconds : unit * io::parse_distance(text, unit, "--max-travel");
    if (metric.empty()) travel.metric_ = kind;
    if (kind != travel.metric_) {
      // Only at a walker's steady pace is the quickest route also the shortest.
      if (travel.mode_ == io::Mode::kDrive) {
        io::refuse("--max-travel {} is not a {}, as --metric asks. Give one, or leave that out.",
                   io::quoted(text), metric);
      }
      limit = seconds ? limit / kSecondsPerMetreWalked : limit * kSecondsPerMetreWalked;
    }
    travel.limit_ = as_typed(limit);
  }
  travel.load(request, market);
  return travel;
}

RoadTravel RoadTravel::recall(const io::Saved& result, const Request& request,
                              const io::Dataset& market) {
  const io::Saved saved = result["roads"];
  const auto is = [&](std::string_view key, const Option& option, std::string_view word) {
    if (saved[key].text().empty() || !io::listed(saved[key].text(), option.choices)) {
      saved[key].refuse_value(fmt::format("one of the words {}", io::quoted(option.choices)));
    }
    if (request.has(option) && request.value(option.name) != saved[key].text()) {
      io::refuse("{}: it was made with another --{}, {}. Leave the option out.", saved.source(),
                 option.name, io::quoted(saved[key].text()));
    }
    return saved[key].text() == word;
  };
  RoadTravel travel;
  travel.mode_ = is("mode", kMode, "walk") ? io::Mode::kWalk : io::Mode::kDrive;
  travel.metric_ = is("metric", kMetric, "time") ? Metric::kTime : Metric::kDistance;
  travel.rules_walked_ = is("rule_distance", kRuleDistance, "walk");
  if (saved.has("max_travel")) travel.limit_ = saved["max_travel"].number();
  travel.load(request, market);
  return travel;
}

void RoadTravel::load(const Request& request, const io::Dataset& market) {
  source_ = request.value(kRoads.name);
  const std::string key =
      fmt::format("roads {} {} {} {} {}", static_cast<int>(mode_), static_cast<int>(metric_),
                  rules_walked_, market.plane.crs(), source_);
  roads_ = request.workspace->keep(key, [&] {
    if (!market.plane.metres_per_unit()) {
      request.notify(
          io::Severity::kNote,
          source_ + ": the coordinates' units are unknown, so they are taken as metres.");
    }
    const StreetMap streets = read_streets(request, market, mode_);
    if (!rules_walked_) return Roads(streets, metric_);
    if (mode_ == io::Mode::kWalk) return Roads(streets, metric_, &streets);
    const StreetMap footways = read_streets(request, market, io::Mode::kWalk);
    return Roads(streets, metric_, &footways);
  });
}

io::Json RoadTravel::json() const {
  const bool timed = metric_ == Metric::kTime;
  io::Json saved = io::Json::object({{"file", std::filesystem::path(source_).filename().string()},
                                     {"mode", mode_ == io::Mode::kWalk ? "walk" : "drive"},
                                     {"metric", timed ? "time" : "distance"},
                                     {"unit", timed ? "s" : "m"},
                                     {"rule_distance", rules_walked_ ? "walk" : "straight"}});
  if (limit_) saved["max_travel"] = *limit_;
  if (io::is_osm_file(source_)) saved["credit"] = "© OpenStreetMap contributors, ODbL";
  return saved;
}

std::string RoadTravel::description() const {
  std::string text =
      fmt::format("{}, by the {} route", mode_ == io::Mode::kWalk ? "on foot" : "by car",
                  metric_ == Metric::kTime ? "quickest" : "shortest");
  if (limit_) text += ", up to " + cost_text(*limit_);
  if (mode_ == io::Mode::kDrive) text += ", without turn restrictions or traffic";
  if (rules_walked_) text += "; rules are measured on foot";
  if (io::is_osm_file(source_)) text += "; streets © OpenStreetMap contributors";
  return text;
}

std::string RoadTravel::cost_text(double cost) const {
  const auto text = [](double amount, int decimals, std::string_view unit) {
    return fmt::format("{} {}", io::grouped(io::shortest(io::round_to(amount, decimals))), unit);
  };
  if (metric_ == Metric::kTime) return cost < 120 ? text(cost, 0, "s") : text(cost / 60, 1, "min");
  return cost < 10'000 ? text(cost, 0, "m") : text(cost / 1000, 1, "km");
}

void RoadTravel::warn(const Request& request, const io::Dataset& market,
                      std::span<const Point> outlets) const {
  const io::Layer& customers = market.customers;
  std::vector<Point> positions;
  for (std::size_t i = 0; i < customers.size(); ++i) positions.push_back(customers.position(i));
  positions.insert(positions.end(), outlets.begin(), outlets.end());
  const std::vector<StreetAccess> access =
      roads_->access(positions, outlets, request.run_options());
  Rows far;
  Rows stranded;
  Rows far_outlets;
  for (std::size_t i = 0; i < access.size(); ++i) {
    const bool is_far = access[i].metres > kFarFromStreetMetres;
    if (i >= customers.size()) {
      if (is_far) far_outlets.add(i, 0);
      continue;
    }
    if (is_far) far.add(i, customers.weight(i));
    if (!outlets.empty() && !access[i].reaches_outlet) stranded.add(i, customers.weight(i));
  }
  const auto say = [&](const Rows& rows, const std::string& trouble, std::string_view remedy) {
    if (rows.count == 0) return;
    request.notify(io::Severity::kWarning,
                   fmt::format("{}: {}; the first is at {}. {}", source_, trouble,
                               position_text(positions[rows.first], market.plane), remedy));
  };
  const std::string too_far = fmt::format("far from any street that can be {} (over {} m)",
                                          io::travelled(mode_), kFarFromStreetMetres);
  constexpr std::string_view kCover =
      "That leg counts as a straight walk. Check that the streets cover the market.";
  say(far, fmt::format("{} {} {}", far.customers(), far.are(), too_far), kCover);
  say(far_outlets,
      fmt::format("{} {} {}", io::counted(far_outlets.count, "outlet"), far_outlets.are(), too_far),
      kCover);
  say(stranded, stranded.customers() + " cannot reach any outlet on these streets",
      "They count as unserved. Check for a missing bridge or ferry, or for lines that share no "
      "vertex.");
}

std::vector<report::Feature> RoadTravel::streets(std::span<const Point> outlets,
                                                 const Options& run) const {
  std::map<std::optional<std::size_t>, io::Shape> lines;
  for (StreetCatchment& stretch : roads_->catchments(outlets, limit_, run)) {
    lines[stretch.outlet].parts.push_back({std::move(stretch.line)});
  }
  std::vector<report::Feature> features;
  for (auto& [outlet, shape] : lines) {
    shape.kind = io::ShapeKind::kLine;
    features.push_back({"street", std::move(shape)});
    if (outlet) features.back().properties["outlet"] = *outlet;
  }
  return features;
}

}  // namespace standoff::questions
