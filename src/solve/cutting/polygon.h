#pragma once

#include <optional>
#include <span>

#include "market/market.h"
#include "solve/cutting/minimax.h"

namespace standoff {

/// A convex polygon's centre of gravity, and the distance from it to the furthest corner.
struct Extent {
  Vec2 centre;
  double radius = 0;
};

/// Of the part of `box` in which every row holds at this z. Empty if there is none. Rounded.
[[nodiscard]] std::optional<Extent> extent_of(const Box& box, std::span<const Row<double>> rows,
                                              double z = 0);

/// Most of the way on from `centre`, away from `from`, to the nearest row or by `limit`.
/// Where the optimum is a corner, centres of gravity close in by only a third at a time.
[[nodiscard]] Vec2 leap(std::span<const Row<double>> rows, const Vec2& from, const Vec2& centre,
                        double limit);

}  // namespace standoff
