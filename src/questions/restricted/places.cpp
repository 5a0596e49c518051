#include "questions/restricted/places.h"

#include <algorithm>

namespace standoff::questions {

Places Places::from(const PlaceKind& kind, const io::Layer& layer) {
  if (kind.shape != io::ShapeKind::kPoint) return {&kind, layer.shapes, layer.columns};
  Places places = {&kind, {}, layer.columns};
  for (const Point site : io::row_positions(layer)) places.shapes.push_back(io::Shape::point(site));
  return places;
}

PlaceParts::PlaceParts(const Places& places) : kind_(places.kind->shape) {
  for (const io::Shape& shape : places.shapes) {
    firsts_.push_back(polygons_.size() + lines_.size() + points_.size());
    for (const std::vector<io::Path>& part : shape.parts) {
      if (kind_ == io::ShapeKind::kPolygon) polygons_.push_back({part});
      if (kind_ == io::ShapeKind::kLine) lines_.push_back(part.at(0));
      if (kind_ == io::ShapeKind::kPoint) points_.push_back(part.at(0).at(0));
    }
  }
}

Allowed PlaceParts::allowed() const {
  if (kind_ == io::ShapeKind::kPolygon) return std::span(polygons_);
  if (kind_ == io::ShapeKind::kLine) return std::span(lines_);
  return std::span(points_);
}

std::size_t PlaceParts::row_of(std::size_t part) const {
  return std::ranges::upper_bound(firsts_, part) - firsts_.begin() - 1;
}

}  // namespace standoff::questions
