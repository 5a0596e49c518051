#include <array>
#include <ostream>

#include "report/records.h"

namespace standoff::report {
namespace {

using io::Json;

Json geometry_json(const io::Shape& shape) {
  if (shape.empty()) return {};
  Json parts = Json::array();
  for (const auto& part : shape.parts) {
    Json paths = Json::array();
    for (const io::Path& path : part) {
      Json& points = paths.push_back(Json::array());
      for (const Point p : path) points.push_back(Json::array({p.x, p.y}));
    }
    parts.push_back(shape.kind == io::ShapeKind::kPolygon ? paths
                    : shape.kind == io::ShapeKind::kLine  ? paths.items()[0]
                                                          : paths.items()[0].items()[0]);
  }
  constexpr std::array kTypes = {"Point", "LineString", "Polygon"};
  const std::string type = kTypes[static_cast<std::size_t>(shape.kind)];
  const bool multi = shape.parts.size() > 1;
  return Json::object(
      {{"type", multi ? "Multi" + type : type}, {"coordinates", multi ? parts : parts.items()[0]}});
}

}  // namespace

void write_geojson(const Answer& answer, std::ostream& out, const WriteOptions& options) {
  out << R"({"type": "FeatureCollection", "features": [)";
  const char* separator = "\n";
  bool planar = false;
  for (const Answer& part : parts(answer)) {
    for (const Feature& feature : part.features) {
      const io::Plane& plane = part.market->plane;
      planar = planar || !plane.geographic();
      const Json json = Json::object({{"type", "Feature"},
                                      {"properties", labelled_properties(feature, part)},
                                      {"geometry", geometry_json(on_globe(feature.shape, plane))}});
      out << std::exchange(separator, ",\n") << json.compact();
    }
  }
  out << "\n]}\n";
  if (planar) {
    options.notify(io::Severity::kWarning,
                   "GeoJSON should hold longitude and latitude, but these coordinates are on no "
                   "known map, and are written as they are. Name their system with --crs.");
  }
}

}  // namespace standoff::report
