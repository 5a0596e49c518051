#pragma once

#include <string>
#include <vector>

#include "report/answer.h"
#include "standoff/result.h"

namespace standoff::report {

/// A point with the site's position, weight and share as its properties.
[[nodiscard]] Feature site_feature(std::string role, const Site& site, const io::Plane& plane);

/// A counter-clockwise ring with its corners on the circle.
[[nodiscard]] io::Shape circle(Point centre, double radius);

/// Where `outlets[k]` is the nearest in a straight line and within `limit`, cut off a little beyond
/// `market`. Empty if an earlier outlet stands at the same place.
[[nodiscard]] io::Shape catchment(std::span<const Point> outlets, std::size_t k,
                                  std::optional<double> limit, io::Box market);

}  // namespace standoff::report
