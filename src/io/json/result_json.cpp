#include "io/json/result_json.h"

#include <cmath>

namespace standoff::io {
namespace {

constexpr std::string_view kOwnKeys =
    "x y lon lat source_x source_y weight share rounded exact follower follower_x follower_y "
    "follower_lon follower_lat follower_weight index rank chosen role group wkt won_by radius "
    "slack lost_weight nearest_outlet nearest_distance";

Json range_json(const AngleRange& range) { return Json::array({range.from, range.to}); }

Json input_json(const InputOptions& input) {
  Json json = Json::object();
  for (const auto& [key, member] : kInputTexts) {
    if (!(input.*member).empty()) json[key] = input.*member;
  }
  if (input.planar) json["planar"] = true;
  if (input.skip_invalid) json["skip_invalid"] = true;
  return json;
}

Json leader_json(const Leader& leader, const Plane& plane) {
  Json json = site_json(leader, plane);
  json["slack"] = leader.slack;
  json["rounded"] = leader.rounded();
  if (leader.weight_when_rounded) json["weight_when_rounded"] = *leader.weight_when_rounded;
  return json;
}

}  // namespace

Json position_json(Point position, const Plane& plane) {
  Json json = Json::object({{"x", position.x}, {"y", position.y}});
  if (!plane.geographic()) return json;
  const Point angle = plane.printable(position, true);
  json["lon"] = angle.x;
  json["lat"] = angle.y;
  if (plane.reprojected() && plane.source_crs() != kLonLat) {
    const Point source = plane.printable(position, false);
    json["source_x"] = source.x;
    json["source_y"] = source.y;
  }
  return json;
}

Json site_json(const Site& site, const Plane& plane) {
  Json json = position_json({site.x, site.y}, plane);
  json["weight"] = site.weight;
  json["share"] = site.share;
  if (site.exact) {
    json["rounded"] = true;
    json["exact"] = Json::object({{"x", site.exact->x}, {"y", site.exact->y}});
  }
  return json;
}

void add_own_columns(Json& object, const Columns& columns, std::size_t row) {
  for (std::size_t i = 0; i < columns.names.size(); ++i) {
    std::string name = columns.names[i];
    while (listed(lower(name), kOwnKeys) || object.find(name) != nullptr) name.insert(0, "input_");
    object.append(std::move(name), columns.cell(row, i));
  }
}

Json points_json(const std::vector<Point>& points) {
  Json json = Json::array();
  for (const auto& [x, y] : points) json.push_back(Json::array({x, y}));
  return json;
}

std::vector<Point> saved_points(const Saved& list) {
  std::vector<Point> points;
  for (const Saved& pair : list.items()) {
    const auto [x, y] = pair.pair();
    points.push_back({x.number(), y.number()});
  }
  return points;
}

Json polygons_json(const std::vector<Polygon>& polygons) {
  Json json = Json::array();
  for (const Polygon& polygon : polygons) {
    Json& rings = json.push_back(Json::array());
    for (const std::vector<Point>& ring : polygon.rings) rings.push_back(points_json(ring));
  }
  return json;
}

std::vector<Polygon> saved_polygons(const Saved& list) {
  std::vector<Polygon> polygons;
  for (const Saved& rings : list.items()) {
    Polygon& polygon = polygons.emplace_back();
    for (const Saved& ring : rings.items()) polygon.rings.push_back(saved_points(ring));
  }
  return polygons;
}

Json proof_json(const Proof& proof) {
  Json directions = Json::array();
  for (const auto& [x, y] : proof.directions) directions.push_back(Json::array({x, y}));
  return Json::object({{"directions", directions}});
}

Json market_json(const Totals& totals, const Dataset& market) {
  Json json =
      Json::object({{"customers", totals.customers}, {"total_weight", totals.total_weight}});
  if (totals.weights_rounded || market.customers.weights_rounded ||
      !market.customers.rounded_rows.empty()) {
    json["weights_rounded"] = true;
  }
  if (market.input.skip_invalid) json["skipped"] = market.customers.skipped;
  const Plane& plane = market.plane;
  if (plane.geographic()) {
    json["crs"] = plane.crs();
    json["source_crs"] = plane.source_crs();
    json["scale_error"] = std::ceil(plane.scale_error() * 1e7) / 1e7;
    if (const DatumShift& shift = plane.shift(); !shift.name.empty()) {
      json["datum_shift"] = shift.name;
      json["datum_accuracy"] = shift.accuracy ? Json(*shift.accuracy) : Json();
    }
  }
  if (const auto metres = plane.metres_per_unit()) json["metres_per_unit"] = *metres;
  const Json input = input_json(market.input);
  if (!input.items().empty()) json["input"] = input;
  return json;
}

Json result_json(const Result& result, const Dataset& market) {
  Json json = market_json(result, market);
  json["min_distance"] = result.min_distance;
  json["method"] = result.method;
  json["leader"] = leader_json(result.leader, market.plane);
  json["follower"] = site_json(result.follower, market.plane);
  if (result.proof) json["proof"] = proof_json(*result.proof);
  if (result.angles) {
    Json& best = json["best_angles"] = Json::array();
    for (const AngleRange& range : result.angles->best_angles) best.push_back(range_json(range));
    json["covering_angle"] = range_json(result.angles->covering_angle);
    json["wedge"] = result.angles->wedge ? range_json(*result.angles->wedge) : Json();
    json["strong_centroid"] = !result.angles->wedge;
  }
  return json;
}

Site saved_site(const Saved& site) {
  Site read{site["x"].number(), site["y"].number(), site["weight"].weight(), site["share"].number(),
            std::nullopt};
  if (site.has("exact") || (site.has("rounded") && site["rounded"].flag())) {
    read.exact = {site["exact"]["x"].text(), site["exact"]["y"].text()};
  }
  return read;
}

AngleRange saved_range(const Saved& range) {
  const auto [from, to] = range.pair();
  return {from.number(), to.number()};
}

Proof saved_proof(const Saved& proof) {
  Proof read;
  for (const Saved& direction : proof["directions"].items()) {
    const auto [x, y] = direction.pair();
    read.directions.push_back({x.text(), y.text()});
  }
  return read;
}

Totals saved_totals(const Saved& document) {
  return {static_cast<std::int64_t>(document["customers"].count()),
          document["total_weight"].weight(),
          document.has("weights_rounded") && document["weights_rounded"].flag()};
}

Result saved_result(const Saved& document) {
  Result result;
  const Saved leader = document["leader"];
  static_cast<Site&>(result.leader) = saved_site(leader);
  if (leader.has("slack")) result.leader.slack = leader["slack"].number();
  if (leader.has("weight_when_rounded")) {
    result.leader.weight_when_rounded = leader["weight_when_rounded"].weight();
  }
  result.follower = saved_site(document["follower"]);
  static_cast<Totals&>(result) = saved_totals(document);
  result.min_distance = document["min_distance"].number();
  if (document.has("method")) result.method = document["method"].text();
  if (document.has("proof") && document["proof"].has("directions")) {
    result.proof = saved_proof(document["proof"]);
  }
  if (document.has("best_angles")) {
    ReplyAngles& angles = result.angles.emplace();
    for (const Saved& range : document["best_angles"].items()) {
      angles.best_angles.push_back(saved_range(range));
    }
    angles.covering_angle = saved_range(document["covering_angle"]);
    if (document.has("wedge")) angles.wedge = saved_range(document["wedge"]);
  }
  return result;
}

InputOptions saved_input(const Saved& document, InputOptions given) {
  if (!document.has("input")) return given;
  const Saved input = document["input"];
  for (const auto& [key, member] : kInputTexts) {
    if ((given.*member).empty() && input.has(key)) given.*member = input[key].text();
  }
  given.planar |= input.has("planar") && input["planar"].flag();
  given.skip_invalid |= input.has("skip_invalid") && input["skip_invalid"].flag();
  return given;
}

}  // namespace standoff::io
