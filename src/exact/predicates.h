#pragma once

#include <vector>

#include "exact/vec.h"

namespace standoff {

/// 1 if a, b, c turn counter-clockwise, -1 if clockwise, 0 if they are on a line.
[[nodiscard]] int orientation(const Vec2& a, const Vec2& b, const Vec2& c);

/// What bounds on a vector's rounding are relative to.
[[nodiscard]] inline double taxicab(const Vec2& a) { return std::abs(a.x) + std::abs(a.y); }

/// A customer at `offset` from the leader, further than γ, is taken in an open arc of directions.
/// This is the arc's first direction counter-clockwise (side -1) or its last (side 1).
template <class Number>
[[nodiscard]] Vec<Number> arc_end(const Vec<Number>& offset, const Number& gamma, int side) {
  using std::sqrt;
  const Number tangent = sqrt(dot(offset, offset) - gamma * gamma);
  return gamma * offset + (side > 0 ? tangent : -tangent) * turned(offset);
}

/// The shortest integer vector with the direction of a non-zero rational one.
[[nodiscard]] RationalVec primitive(const RationalVec& direction);

/// A short integer vector strictly inside the angle counter-clockwise from `from` to `to`.
[[nodiscard]] RationalVec integer_direction_between(const RealVec& from, const RealVec& to);

/// The rational coordinates of a vector that was built without roots.
[[nodiscard]] RationalVec as_rational(const RealVec& a);

}  // namespace standoff
