#pragma once

// The second of the search's three ways to choose a site: after doubles, and before exact corners.

#include <optional>
#include <span>
#include <vector>

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// A LocalizationPolygon in rationals, for a polygon that has an area but is too thin for doubles.
class RationalPolygon {
 public:
  explicit RationalPolygon(const Instance& instance);

  /// Near the centre of gravity of what the cone cuts allow, and allowed by them. Empty if that has
  /// no area, or arcs get in the way. The cone cuts must start with those of every earlier call.
  [[nodiscard]] std::optional<RealVec> middle(std::span<const ConeCut> cones);

 private:
  void cut(const Vec2& pivot, const RationalVec& normal);
  [[nodiscard]] bool holds(const RationalVec& point) const;

  Real gamma_;
  /// Counter-clockwise.
  std::vector<RationalVec> corners_;
  std::size_t cones_seen_ = 0;
};

}  // namespace standoff
