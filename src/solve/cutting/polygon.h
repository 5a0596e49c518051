#pragma once

// Convex polygons for the searches: clipping by half-planes, centres of gravity and rough sizes.

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "market/market.h"
#include "reply/trust_region.h"
#include "solve/cutting/minimax.h"

namespace standoff {

/// Cuts from a convex polygon the part in which the row fails at this z. Exact for mpq_class.
template <class Number>
void clip(std::vector<Vec<Number>>& polygon, const Row<Number>& row, const Number& z);

/// Empty if the polygon has no area.
template <class Number>
[[nodiscard]] std::optional<Vec<Number>> centre_of_gravity(std::span<const Vec<Number>> polygon);

/// A rectangle: the centre, plus or minus each of two vectors at right angles.
struct SearchWindow {
  Vec2 centre;
  Vec2 along;
  Vec2 across;

  /// A square or a stadium's box, about the centre.
  [[nodiscard]] static SearchWindow round(const Vec2& centre, const TrustRegion& trust);
  [[nodiscard]] SearchWindow grown(double factor) const {
    return {centre, factor * along, factor * across};
  }
  [[nodiscard]] std::vector<Vec2> corners() const;
  [[nodiscard]] std::array<Row<double>, 4> sides() const;
};

/// A convex polygon's centre of gravity, and the distance from it to the furthest corner.
struct Extent {
  Vec2 centre;
  double radius = 0;
  /// From the centre to that corner, and the furthest that any corner is from this line.
  Vec2 longest;
  double half_width = 0;
};

/// Of the part of a convex polygon in which every row holds at this z. Empty if there is none.
/// Rounded.
[[nodiscard]] std::optional<Extent> extent_of(std::vector<Vec2> polygon,
                                              std::span<const Row<double>> rows, double z = 0);

[[nodiscard]] inline std::vector<Vec2> corners_of(const Box& box) {
  return {box.least, {box.greatest.x, box.least.y}, box.greatest, {box.least.x, box.greatest.y}};
}

/// Most of the way on from `centre`, away from `from`, to the nearest row or by `limit`.
/// Where the optimum is a corner, centres of gravity close in by only a third at a time.
[[nodiscard]] Vec2 leap(std::span<const Row<double>> rows, const Vec2& from, const Vec2& centre,
                        double limit);

}  // namespace standoff
