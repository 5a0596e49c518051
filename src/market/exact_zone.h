#pragma once

#include <span>
#include <vector>

#include "market/market.h"
#include "standoff/shapes.h"

namespace standoff {

/// The union of closed polygons, in the solver's plane.
class ExactZone {
 public:
  /// Throws InputError if there is no polygon, or a corner is unusable.
  ExactZone(const Market& market, std::span<const Polygon> polygons);

  [[nodiscard]] const std::vector<std::pair<RealVec, RealVec>>& edges() const { return edges_; }
  [[nodiscard]] bool contains(const RealVec& point) const;

 private:
  std::vector<std::pair<RealVec, RealVec>> edges_;
  /// For each edge, doubles below and above it.
  std::vector<std::pair<double, double>> heights_;
  /// For each polygon, the end of its edges.
  std::vector<std::size_t> ends_;
};

}  // namespace standoff
