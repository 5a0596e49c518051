#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// An edge of a convex set, which ends where the next one starts.
struct ExactEdge {
  RealVec from;
  /// Set for a γ-arc, which is at most a quarter turn.
  std::optional<Vec2> pivot;
};

/// The common points of cone cuts from `level_cones`, exactly and counter-clockwise: one edge for a
/// point and two straight ones for a segment. There must be such a point. Rounding is least harmful
/// to speed if `origin` is near it.
[[nodiscard]] std::vector<ExactEdge> boundary_of(const Instance& instance,
                                                 std::span<const ConeCut> cones, const Vec2& origin,
                                                 Work& work);

}  // namespace standoff
