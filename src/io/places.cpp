#include "io/places.h"

#include <algorithm>

namespace standoff::io {

std::vector<Point> row_positions(const Layer& layer) {
  std::vector<Point> points(layer.size());
  for (std::size_t row = 0; row < points.size(); ++row) points[row] = layer.position(row);
  return points;
}

Places Places::from(const PlaceKind& kind, Layer layer) {
  if (kind.role == Role::kSites) {
    layer.shapes.clear();
    for (const Point site : row_positions(layer)) layer.shapes.push_back(Shape::point(site));
  }
  return {&kind, std::move(layer.shapes), std::move(layer.columns)};
}

PlaceParts::PlaceParts(const Places& places) : kind_(places.kind->shape) {
  for (const Shape& shape : places.shapes) {
    firsts_.push_back(polygons_.size() + lines_.size() + points_.size());
    for (const std::vector<Path>& part : shape.parts) {
      if (kind_ == ShapeKind::kPolygon) polygons_.push_back({part});
      if (kind_ == ShapeKind::kLine) lines_.push_back(part.at(0));
      if (kind_ == ShapeKind::kPoint) points_.push_back(part.at(0).at(0));
    }
  }
}

Allowed PlaceParts::allowed() const {
  if (kind_ == ShapeKind::kPolygon) return std::span(polygons_);
  if (kind_ == ShapeKind::kLine) return std::span(lines_);
  return std::span(points_);
}

std::size_t PlaceParts::row_of(std::size_t part) const {
  return std::ranges::upper_bound(firsts_, part) - firsts_.begin() - 1;
}

}  // namespace standoff::io
