#pragma once

#include <span>
#include <string>
#include <vector>

#include "io/geo/projection.h"

namespace standoff::io {

/// The outermost positions in many directions, and some between them. They do not depend on the
/// order of the rows.
[[nodiscard]] std::vector<Point> outline(std::span<const double> x, std::span<const double> y,
                                         const Options& run);

/// The most by which a short distance in the plane, at any of `places`, differs from the distance
/// on the ground, as a part of the latter. Infinite where a place is not on the Earth.
[[nodiscard]] double scale_error(const Projection& plane, double metres_per_unit,
                                 const std::vector<Point>& places);

struct LocalPlane {
  std::string crs;
  /// An estimate of its scale error.
  double error = 0;
};

/// The plane centred on these longitudes and latitudes that has the least scale error.
[[nodiscard]] LocalPlane local_plane(std::span<const double> lon, std::span<const double> lat,
                                     const Options& run);

}  // namespace standoff::io
