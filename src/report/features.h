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

}  // namespace standoff::report
