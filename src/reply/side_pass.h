#pragma once

// The vector pass that adds up the customers on one side of a line. It also tells how near the
// nearest comes to the line, so that the caller knows whether rounding could have mattered.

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
