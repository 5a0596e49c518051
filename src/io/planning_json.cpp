#include "io/planning_json.h"

#include <algorithm>

namespace standoff::io {
namespace {

constexpr std::array<std::string_view, 3> kShapeNames = {"point", "segment", "area"};
constexpr std::string_view kOwnKeys =
    "x y lon lat source_x source_y weight share rounded exact follower follower_x follower_y "
    "follower_lon follower_lat follower_weight index rank chosen role group wkt won_by radius "
    "slack lost_weight nearest_outlet nearest_distance";

Json vertex_json(const Vertex& vertex, const Plane& plane) {
  Json json = position_json(vertex, plane);
  if (vertex.exact) json["exact"] = Json::object({{"x", vertex.exact->x}, {"y", vertex.exact->y}});
  return json;
}

Json edge_json(const Edge& edge, const Plane& plane) {
  Json json = Json::object({{"type", edge.arc ? "arc" : "segment"},
                            {"from", vertex_json(edge.from, plane)},
                            {"to", vertex_json(edge.to, plane)}});
  if (edge.arc) {
    json["centre"] = position_json(edge.arc->centre, plane);
    json["radius"] = edge.arc->radius;
    json["angles"] = Json::array({edge.arc->angles.from, edge.arc->angles.to});
  }
  return json;
}

Point saved_point(const Saved& point) { return {point["x"].number(), point["y"].number()}; }

Vertex saved_vertex(const Saved& saved) {
  Vertex vertex = {saved_point(saved), std::nullopt};
  if (saved.has("exact")) vertex.exact = {saved["exact"]["x"].text(), saved["exact"]["y"].text()};
  return vertex;
}

Edge saved_edge(const Saved& saved) {
  Edge edge = {saved_vertex(saved["from"]), saved_vertex(saved["to"]), std::nullopt};
  if (saved["type"].text() == "arc") {
    edge.arc = {saved_point(saved["centre"]), saved["radius"].number(),
                saved_range(saved["angles"])};
  } else if (saved["type"].text() != "segment") {
    saved["type"].refuse_value("segment or arc");
  }
  return edge;
}

Region saved_region(const Saved& saved) {
  const auto* name = std::ranges::find(kShapeNames, saved["shape"].text());
  if (name == kShapeNames.end()) saved["shape"].refuse_value("point, segment or area");
  Region region = {saved["weight"].weight(),
                   saved["share"].number(),
                   static_cast<Region::Shape>(name - kShapeNames.begin()),
                   saved["area"].number(),
                   saved_point(saved["centre"]),
                   {}};
  for (const Saved& edge : saved["boundary"].items()) region.boundary.push_back(saved_edge(edge));
  return region;
}

}  // namespace

void add_own_columns(Json& object, const Columns& columns, std::size_t row) {
  for (std::size_t i = 0; i < columns.names.size(); ++i) {
    std::string name = columns.names[i];
    while (listed(lower(name), kOwnKeys) || object.find(name) != nullptr) name.insert(0, "input_");
    object.append(std::move(name), columns.cell(row, i));
  }
}

std::string_view shape_name(Region::Shape shape) {
  return kShapeNames[static_cast<std::size_t>(shape)];
}

Json regions_json(const RegionResult& result, const Dataset& market) {
  Json json = result_json(result, market);
  Json& regions = json["regions"] = Json::array();
  for (const Region& region : result.regions) {
    Json& item =
        regions.push_back(Json::object({{"weight", region.weight},
                                        {"share", region.share},
                                        {"shape", shape_name(region.shape)},
                                        {"area", region.area},
                                        {"centre", position_json(region.centre, market.plane)}}));
    Json& boundary = item["boundary"] = Json::array();
    for (const Edge& edge : region.boundary) boundary.push_back(edge_json(edge, market.plane));
  }
  return json;
}

Json restricted_json(const RestrictedResult& result, const Places& places, const PlaceParts& parts,
                     const Dataset& market) {
  Json json = result_json(result, market);
  json["weight_given_up"] = result.weight_given_up;
  json["share_given_up"] = result.share_given_up;
  json["free_leader"] = site_json(result.free_leader, market.plane);
  json["free_proof"] = proof_json(result.free_proof);
  const std::size_t row = parts.row_of(result.index);
  Json& allowed = json["allowed"] = Json::object({{"kind", places.kind->option},
                                                  {"index", row},
                                                  {"part", result.index - parts.first_of(row)},
                                                  {"columns", Json::object()}});
  add_own_columns(allowed["columns"], places.columns, row);
  Json& shapes = allowed["shapes"] = Json::array();
  for (const Shape& shape : places.shapes) shapes.push_back(to_wkt(shape));
  return json;
}

Json ranking_json(const Ranking& result, const Columns& columns, const Dataset& market) {
  Json json = market_json(result, market);
  json["min_distance"] = result.min_distance;
  Json& sites = json["sites"] = Json::array();
  for (const RankedSite& site : result.sites) {
    Json& item = sites.push_back(site_json(site, market.plane));
    item["rank"] = site.rank;
    item["index"] = site.index;
    item["follower"] = site_json(site.follower, market.plane);
    add_own_columns(item, columns, site.index);
  }
  return json;
}

Json protection_json(const Protection& result, const Dataset& market) {
  Json json = result_json(result, market);
  if (result.goal.share) {
    json["goal"]["share"] = *result.goal.share;
  } else {
    json["goal"]["majority"] = true;
    json["yolk_radius"] = result.min_distance / 2;
  }
  json["too_short"] = result.too_short
                          ? Json::object({{"min_distance", *result.too_short},
                                          {"proof", proof_json(result.too_short_proof)}})
                          : Json();
  return json;
}

Json curve_json(const Curve& result, const Dataset& market) {
  Json json = market_json(result, market);
  json["every_step"] = result.every_step;
  Json& points = json["points"] = Json::array();
  for (const CurvePoint& point : result.points) {
    points.push_back(Json::object({{"min_distance", point.min_distance},
                                   {"weight", point.leader.weight},
                                   {"share", point.leader.share},
                                   {"holds_to", point.holds_to},
                                   {"leader", site_json(point.leader, market.plane)},
                                   {"proof", proof_json(point.proof)}}));
  }
  return json;
}

RegionResult saved_regions(const Saved& document) {
  RegionResult result = {saved_result(document), {}};
  for (const Saved& region : document["regions"].items()) {
    result.regions.push_back(saved_region(region));
  }
  return result;
}

Places saved_places(const Saved& document) {
  const Saved allowed = document["allowed"];
  const auto* kind = std::ranges::find(kPlaceKinds, allowed["kind"].text(), &PlaceKind::option);
  if (kind == kPlaceKinds.end()) allowed["kind"].refuse_value("within, along or among");
  Places places = {kind, {}};
  for (const Saved& text : allowed["shapes"].items()) {
    std::optional<Shape> shape = parse_wkt(text.text());
    if (!shape || shape->empty() || shape->kind != kind->shape) {
      text.refuse_value(fmt::format("{} as well-known text", kind_name(kind->shape)));
    }
    places.shapes.push_back(std::move(*shape));
  }
  return places;
}

RestrictedResult saved_restricted(const Saved& document, const Places& places,
                                  const PlaceParts& parts) {
  const Saved row = document["allowed"]["index"];
  const Saved part = document["allowed"]["part"];
  if (row.count() >= places.shapes.size()) row.refuse_value("the position of one of the shapes");
  if (part.count() >= places.shapes[row.count()].parts.size()) {
    part.refuse_value("the position of a part of the shape");
  }
  return {saved_result(document),
          parts.first_of(row.count()) + part.count(),
          saved_site(document["free_leader"]),
          saved_proof(document["free_proof"]),
          document["weight_given_up"].weight(),
          document["share_given_up"].number()};
}

Ranking saved_ranking(const Saved& document) {
  Ranking result = {saved_totals(document), document["min_distance"].number(), {}, {}};
  for (const Saved& site : document["sites"].items()) {
    result.sites.push_back({saved_site(site), site["index"].count(), site["rank"].count(),
                            saved_site(site["follower"])});
  }
  return result;
}

Protection saved_protection(const Saved& document) {
  Protection result = {saved_result(document), Goal::majority(), {}, {}};
  const Saved goal = document["goal"];
  if (goal.has("share") == (goal.has("majority") && goal["majority"].flag())) {
    goal.refuse_value("either a share or a majority");
  }
  if (goal.has("share")) result.goal.share = goal["share"].number();
  if (document.has("too_short")) {
    result.too_short = document["too_short"]["min_distance"].number();
    result.too_short_proof = saved_proof(document["too_short"]["proof"]);
  }
  return result;
}

Curve saved_curve(const Saved& document) {
  Curve result = {saved_totals(document), document["every_step"].flag(), {}, {}};
  for (const Saved& point : document["points"].items()) {
    result.points.push_back({point["min_distance"].number(), saved_site(point["leader"]),
                             point["holds_to"].number(), saved_proof(point["proof"])});
  }
  return result;
}

}  // namespace standoff::io
