#pragma once

#include <span>
#include <vector>

#include "exact/vec.h"

namespace standoff {

/// A closed convex polygon with exact corners. It may be a segment or a point.
class ConvexPolygon {
 public:
  /// The convex hull of at least one point.
  explicit ConvexPolygon(std::vector<RealVec> points);

  /// Counter-clockwise.
  [[nodiscard]] const std::vector<RealVec>& corners() const { return corners_; }
  [[nodiscard]] bool holds(const RealVec& point) const;
  /// The greatest t for which it holds `from` + t `step`. It holds `from`, and `step` is not 0.
  [[nodiscard]] Real extent(const RealVec& from, const RealVec& step) const;

 private:
  std::vector<RealVec> corners_;
};

}  // namespace standoff
