#pragma once

// Intersects the cone cuts of a level exactly. Each cut allows the sites within two tangents and an
// arc, so what they all allow is a convex set whose edges are segments and arcs.

#include <span>

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// An edge of a convex set, which ends where the next one starts.
struct ExactEdge {
  RealVec from;
  /// The centre, if the edge is an arc. An arc has the radius γ, and is at most a quarter turn.
  std::optional<Vec2> pivot;
};

/// The boundary of what all the cuts of `level_cones` allow, counter-clockwise. They must allow
/// some site. A single point has one edge, and a segment has two straight ones. `origin` affects
/// only the speed, which is best if it is near the boundary.
[[nodiscard]] std::vector<ExactEdge> boundary_of(const Instance& instance,
                                                 std::span<const ConeCut> cones, const Vec2& origin,
                                                 Work& work);

}  // namespace standoff
