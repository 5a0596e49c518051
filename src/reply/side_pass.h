#pragma once

// The vector pass that tells which side of a line customers are on.

#include "reply/approx_site.h"

namespace standoff {

struct Sides {
  /// The weight of those whose rounded depth is positive.
  Mass inside = 0;
  /// The least distance of anyone from the line, rounded.
  double nearest = INFINITY;
};

/// A customer's depth is normal·offset − distance, with its offset from the site.
[[nodiscard]] Sides sides_of(const WeightedPoints& block, const ApproxSite& site,
                             const Vec2& normal, double distance);

}  // namespace standoff
