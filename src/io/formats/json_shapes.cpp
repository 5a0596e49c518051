#include "io/formats/json_shapes.h"

#include <algorithm>

#include "io/text.h"

namespace standoff::io {
namespace {

bool is_list(const Json& value) { return value.type() == Json::Type::kArray; }

bool add_position(const Json& x, const Json& y, Path& path) {
  const std::optional<double> east = x.to_double();
  const std::optional<double> north = y.to_double();
  if (east && north) path.push_back({*east, *north});
  return east && north;
}

bool add_position(const Json& position, Path& path) {
  const auto& axes = position.items();
  return is_list(position) && axes.size() >= 2 && add_position(axes[0], axes[1], path);
}

template <class Add>
bool add_each(const Json& list, const Add& add) {
  return is_list(list) && std::ranges::all_of(list.items(), add);
}

bool add_path(const Json& positions, std::vector<Path>& paths) {
  Path& path = paths.emplace_back();
  return add_each(positions, [&](const Json& each) { return add_position(each, path); });
}

bool add_part(const Json& coordinates, ShapeKind kind, Shape& shape) {
  std::vector<Path> paths;
  const bool valid =
      kind == ShapeKind::kPoint ? add_position(coordinates, paths.emplace_back())
      : kind == ShapeKind::kLine
          ? add_path(coordinates, paths)
          : add_each(coordinates, [&](const Json& ring) { return add_path(ring, paths); });
  shape.add(kind, std::move(paths));
  return valid || (is_list(coordinates) && coordinates.items().empty());
}

bool add_parts(const Json& list, ShapeKind kind, Shape& shape) {
  return add_each(list, [&](const Json& part) { return add_part(part, kind, shape); });
}

bool encloses(const Path& ring, Point p) {
  bool inside = false;
  for (std::size_t i = 0, j = ring.size() - 1; i < ring.size(); j = i++) {
    const Point a = ring[i];
    const Point b = ring[j];
    if ((a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x))
      inside = !inside;
  }
  return inside;
}

/// Esri lists all rings together: the outer ones run clockwise, and the holes the other way.
bool add_esri_rings(const Json& list, Shape& shape) {
  std::vector<Path> rings;
  if (!add_each(list, [&](const Json& ring) { return add_path(ring, rings); })) return false;
  std::erase(rings, Path());
  const auto first_hole = std::stable_partition(
      rings.begin(), rings.end(), [](const Path& ring) { return signed_area(ring) <= 0; });
  std::vector<std::vector<Path>> parts;
  for (auto ring = rings.begin(); ring != first_hole; ++ring) parts.push_back({std::move(*ring)});
  for (Path& hole : std::span(first_hole, rings.end())) {
    std::vector<Path>* smallest = nullptr;
    for (std::vector<Path>& part : parts) {
      // A hole may touch its outer ring, but only at one point.
      if (!encloses(part[0], hole[0]) && !encloses(part[0], hole[hole.size() / 2])) continue;
      const double area = std::abs(signed_area(part[0]));
      if (area > signed_area(hole) &&
          (smallest == nullptr || area < std::abs(signed_area((*smallest)[0]))))
        smallest = &part;
    }
    (smallest != nullptr ? *smallest : parts.emplace_back()).push_back(std::move(hole));
  }
  for (std::vector<Path>& part : parts) shape.add(ShapeKind::kPolygon, std::move(part));
  return true;
}

bool add_esri(const Json& geometry, Shape& shape) {
  if (const Json* rings = geometry.find("rings")) return add_esri_rings(*rings, shape);
  if (const Json* paths = geometry.find("paths")) return add_parts(*paths, ShapeKind::kLine, shape);
  if (const Json* points = geometry.find("points"))
    return add_parts(*points, ShapeKind::kPoint, shape);
  Path point;
  if (!add_position(member(geometry, "x"), member(geometry, "y"), point)) return false;
  shape.add(ShapeKind::kPoint, {point});
  return true;
}

bool add_geometry(const Json& geometry, Shape& shape) {
  if (!is_geometry(geometry)) return add_esri(geometry, shape);
  const std::string type = lower(member(geometry, "type").text());
  if (type == "geometrycollection") {
    return add_each(member(geometry, "geometries"), [&](const Json& each) {
      return each.type() == Json::Type::kNull || add_geometry(each, shape);
    });
  }
  const ShapeKind kind = type.ends_with("point")     ? ShapeKind::kPoint
                         : type.ends_with("polygon") ? ShapeKind::kPolygon
                                                     : ShapeKind::kLine;
  return (type.starts_with("multi") ? add_parts : add_part)(member(geometry, "coordinates"), kind,
                                                            shape);
}

}  // namespace

const Json& member(const Json& object, std::string_view key) {
  static const Json missing;
  for (std::size_t i = 0; i < object.keys().size(); ++i) {
    const std::string& own = object.keys()[i];
    if (own.size() == key.size() && lower(own) == key) return object.items()[i];
  }
  return missing;
}

bool is_geometry(const Json& object) {
  return listed(lower(member(object, "type").text()),
                "point multipoint linestring multilinestring polygon multipolygon "
                "geometrycollection") &&
         (is_list(member(object, "coordinates")) || is_list(member(object, "geometries")));
}

Shape json_shape(const Json& geometry) {
  Shape shape;
  return add_geometry(geometry, shape) ? shape : Shape();
}

}  // namespace standoff::io
