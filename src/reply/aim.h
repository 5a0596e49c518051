#pragma once

#include "market/market.h"

namespace standoff {

/// A site and γ as the floating-point passes see them, with a bound on how wrong that is.
struct Aim {
  /// The site is near `high + low`. Subtracting them in turn keeps offsets accurate far from 0.
  Vec2 high;
  Vec2 low;
  double gamma = 0;
  /// Bounds the site's error plus γ's.
  double error = 0;
  /// A power of two that brings every offset and γ to 1 or less.
  double scale = 1;

  Aim(const Game& game, const RealVec& site);

  [[nodiscard]] Vec2 offset(const Vec2& point) const { return (point - high) - low; }
  /// A bound on the distance between the two sites.
  [[nodiscard]] double distance_to(const Aim& other) const;
};

}  // namespace standoff
