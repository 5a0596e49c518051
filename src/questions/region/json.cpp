#include "questions/region/json.h"

#include <algorithm>

namespace standoff::questions {
namespace {

using io::Json;
using io::Saved;

constexpr std::array<std::string_view, 3> kShapeNames = {"point", "segment", "area"};

Json vertex_json(const Vertex& vertex, const io::Plane& plane) {
  Json json = io::position_json(vertex, plane);
  if (vertex.exact) json["exact"] = Json::object({{"x", vertex.exact->x}, {"y", vertex.exact->y}});
  return json;
}

Json edge_json(const Edge& edge, const io::Plane& plane) {
  Json json = Json::object({{"type", edge.arc ? "arc" : "segment"},
                            {"from", vertex_json(edge.from, plane)},
                            {"to", vertex_json(edge.to, plane)}});
  if (edge.arc) {
    json["centre"] = io::position_json(edge.arc->centre, plane);
    json["radius"] = edge.arc->radius;
    json["angles"] = Json::array({edge.arc->angles.from, edge.arc->angles.to});
  }
  return json;
}

Vertex saved_vertex(const Saved& saved) {
  Vertex vertex = {saved.point(), std::nullopt};
  if (saved.has("exact")) vertex.exact = {saved["exact"]["x"].text(), saved["exact"]["y"].text()};
  return vertex;
}

Edge saved_edge(const Saved& saved) {
  Edge edge = {saved_vertex(saved["from"]), saved_vertex(saved["to"]), std::nullopt};
  if (saved["type"].text() == "arc") {
    edge.arc = {saved["centre"].point(), saved["radius"].number(),
                io::saved_range(saved["angles"])};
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
                   saved["centre"].point(),
                   {}};
  for (const Saved& edge : saved["boundary"].items()) region.boundary.push_back(saved_edge(edge));
  return region;
}

}  // namespace

std::string_view shape_name(Region::Shape shape) {
  return kShapeNames[static_cast<std::size_t>(shape)];
}

Json regions_json(std::span<const Region> regions, const io::Plane& plane) {
  Json json = Json::array();
  for (const Region& region : regions) {
    Json& item =
        json.push_back(Json::object({{"weight", region.weight},
                                     {"share", region.share},
                                     {"shape", shape_name(region.shape)},
                                     {"area", region.area},
                                     {"centre", io::position_json(region.centre, plane)}}));
    Json& boundary = item["boundary"] = Json::array();
    for (const Edge& edge : region.boundary) boundary.push_back(edge_json(edge, plane));
  }
  return json;
}

std::vector<Region> saved_region_list(const Saved& list) {
  std::vector<Region> regions;
  for (const Saved& region : list.items()) regions.push_back(saved_region(region));
  return regions;
}

RegionResult saved_regions(const Saved& document) {
  return {io::saved_result(document), saved_region_list(document["regions"])};
}

void add_positions(std::vector<Saved>& positions, const Saved& list) {
  for (const Saved& region : list.items()) {
    positions.push_back(region["centre"]);
    for (const Saved& edge : region["boundary"].items()) {
      for (const char* key : {"from", "to", "centre"}) {
        if (edge.has(key)) positions.push_back(edge[key]);
      }
    }
  }
}

}  // namespace standoff::questions
