#pragma once

// Shapes of the plane, as longitudes and latitudes.

#include "io/geo/plane.h"

namespace standoff::io {

/// To the nearest of `per_degree` parts of a degree.
[[nodiscard]] Point rounded_angles(Point p, double per_degree);

/// The shape in longitude and latitude, cut at the antimeridian, with outer rings counter-clockwise
/// and holes clockwise. A polygon round a pole becomes a cap that reaches latitude 90.
[[nodiscard]] Shape on_globe(const Shape& shape, const Plane& plane);

}  // namespace standoff::io
