#pragma once

// The local plane: the oblique stereographic projection of WGS 84 (EPSG method 9809). It maps the
// ellipsoid conformally to a sphere, and the sphere to a plane that touches it at the centre.
//
// PROJ defines where a position goes. This is a filter in front of it: vector code computes the
// same formulas with a bound on the difference, and settles each position whose millimetre the
// bound leaves in no doubt. That is all but about one in five hundred.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "standoff/market.h"

namespace standoff::io {

struct Stereographic {
  /// In degrees.
  Point centre;
  /// At the centre.
  double scale = 1;

  /// Empty unless `crs` is what `crs()` gives for some plane.
  [[nodiscard]] static std::optional<Stereographic> parse(std::string_view crs);
  [[nodiscard]] std::string crs() const;
  /// PROJ's operation from longitude and latitude to metres.
  [[nodiscard]] std::string pipeline() const;

  /// Replaces longitudes and latitudes by metres, rounded to the millimetre as PROJ's would be.
  /// Returns the rows that it cannot settle, which it leaves as they were.
  [[nodiscard]] std::vector<std::size_t> to_millimetres(std::span<double> x,
                                                        std::span<double> y) const;
};

}  // namespace standoff::io
