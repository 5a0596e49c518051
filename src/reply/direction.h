#pragma once

// Directions are measured by a pseudo-angle in [0, 4): the way round the diamond |x| + |y| = 1. It
// needs one division and no trigonometry, adds 1 for each quarter turn, and grows at between half
// and all of the angle's rate. Where an instance has a frame, it is measured in the frame.

#include <bit>
#include <cmath>
#include <cstdint>

#include "market/frame.h"

namespace standoff {

/// A pseudo-angle in fixed point. Each one is an exact rational direction.
using Ticks = std::int64_t;
inline constexpr Ticks kQuarterTurn = Ticks{1} << 40;
inline constexpr Ticks kTurn = 4 * kQuarterTurn;

[[nodiscard]] inline double to_angle(Ticks ticks) {
  return static_cast<double>(ticks) / kQuarterTurn;
}
[[nodiscard]] inline Ticks to_ticks(double angle) {
  return static_cast<Ticks>(angle * kQuarterTurn);
}
/// The same direction in [0, kTurn).
[[nodiscard]] inline Ticks wrapped(Ticks ticks) { return ticks & (kTurn - 1); }

/// The tick with the most trailing zeros in (low, high].
[[nodiscard]] inline Ticks roundest_between(Ticks low, Ticks high) {
  return high & -static_cast<Ticks>(std::bit_floor(static_cast<std::uint64_t>(low ^ high)));
}

[[nodiscard]] inline Vec2 direction_at(Ticks ticks) {
  const double along = to_angle(ticks & (kQuarterTurn - 1));
  Vec2 direction = {1 - along, along};
  for (Ticks turns = wrapped(ticks) / kQuarterTurn; turns > 0; --turns) {
    direction = turned(direction);
  }
  return direction;
}

/// In doubles it is rounded, by less than the margins of the passes.
template <class Number = double>
[[nodiscard]] Vec<Number> direction_at(Ticks ticks, const Frame& frame) {
  return frame.direction_of(vec_cast<Number>(direction_at(ticks)));
}

/// A bound on that rounding, as the frame sees it.
[[nodiscard]] inline Ticks blur_of(const Frame& frame) {
  return frame.is_plain() ? 0 : 1 + to_ticks(roundings(8) / frame.shrink);
}

[[nodiscard]] inline double pseudo_angle(const Vec2& d) {
  const double height = d.y / (std::abs(d.x) + std::abs(d.y));
  if (d.x < 0) return 2 - height;
  return height < 0 ? 4 + height : height;
}

/// Good to a few roundings, however short or long the vector.
[[nodiscard]] inline double pseudo_angle(const RealVec& direction, const Frame& frame = {}) {
  const RealVec d = frame.image_of_direction(direction);
  const Real size = d.x.sign() * d.x + d.y.sign() * d.y;
  return pseudo_angle(to_double({d.x / size, d.y / size}));
}

/// The last tick that is not past the direction.
[[nodiscard]] inline Ticks ticks_below(const RationalVec& direction, const Frame& frame) {
  const RationalVec d = frame.image_of_direction(direction);
  const mpq_class height = d.y / (abs(d.x) + abs(d.y));
  return wrapped(floor_of((sgn(d.x) < 0 ? mpq_class(2 - height) : height) * kQuarterTurn).get_si());
}

}  // namespace standoff
