#pragma once

#include <string>

#include "io/geo/plane.h"
#include "io/layer.h"

namespace standoff::io {

/// Customers in the plane in which they are solved.
struct Dataset {
  Layer customers;
  Plane plane;
  Box bounds;
  /// What the user said about the file. Results carry it, so that `verify` reads the same way.
  InputOptions input;
};

/// Projects the customers where that is needed; see `Plane::settle`.
[[nodiscard]] Dataset make_dataset(Layer customers, const ReadOptions& options,
                                   const std::string& saved_crs = "");

[[nodiscard]] std::vector<Point> row_positions(const Layer& layer);

}  // namespace standoff::io
