#pragma once

// A filter for the search for a market's extreme positions: vector code passes over all rows, and
// keeps the few that may be the farthest in some direction.

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "standoff/options.h"

namespace standoff::io {

using Vector3 = std::array<double, 3>;

/// How a position becomes a vector.
enum class Surface {
  kPlane,   ///< x, y and 0.
  kSphere,  ///< The point of the unit sphere at that longitude and latitude.
};

/// In order, some rows that include every one whose vector is farthest along one of `directions`.
/// In the plane, those must have no third component.
[[nodiscard]] std::vector<std::size_t> outermost_rows(std::span<const double> x,
                                                      std::span<const double> y, Surface surface,
                                                      std::span<const Vector3> directions,
                                                      const Options& run);

}  // namespace standoff::io
