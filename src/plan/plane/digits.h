#pragma once

// Rounds points of the solver's plane to points of the user's that print with few digits.

#include <optional>
#include <vector>

#include "market/market.h"

namespace standoff::plan::plane {

struct Digits {
  const Market* market = nullptr;
  /// The most decimal places, if they are limited.
  std::optional<int> decimals{};

  /// The point with the fewest digits that is within `tolerance` of `at` along each axis, or if it
  /// would need too many, the nearest that does not.
  [[nodiscard]] Point roundest(const Vec2& at, double tolerance) const;
  /// A customer's position, rounded only if it has too many decimals.
  [[nodiscard]] Point at_customer(const Vec2& at) const;
  /// The nine points around `at` that have all the decimals allowed, nearest first.
  [[nodiscard]] std::vector<Point> lattice_around(const Vec2& at) const;
  [[nodiscard]] bool allow(const Site& site) const;
};

}  // namespace standoff::plan::plane
