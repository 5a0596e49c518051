#pragma once

#include <vector>

#include "standoff/market.h"

namespace standoff {

/// Straight segments from each point to the next.
using Polyline = std::vector<Point>;

/// A closed area. The first ring is its outline and the others are holes: a point belongs to it if
/// it is on a ring or inside an odd number of them. Rings may run either way round, and need not
/// repeat their first point.
struct Polygon {
  std::vector<std::vector<Point>> rings;
};

}  // namespace standoff
