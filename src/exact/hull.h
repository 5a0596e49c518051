#pragma once

#include <vector>

#include "exact/vec.h"

namespace standoff {

/// The corners of the convex hull, counter-clockwise: one or two where it has no area.
[[nodiscard]] std::vector<Vec2> convex_hull(std::vector<Vec2> points);

}  // namespace standoff
