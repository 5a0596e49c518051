#pragma once

#include <string>

#include "io/layer.h"
#include "io/plane.h"

namespace standoff::io {

/// Customers in the plane in which they are solved.
struct Market {
  Layer customers;
  Plane plane;
  Box bounds;
  /// What the user said about the file. Results carry it, so that `verify` reads the same way.
  InputOptions input;
};

/// Projects the customers where that is needed; see `Plane::settle`.
[[nodiscard]] Market make_market(Layer customers, const ReadOptions& options,
                                 const std::string& saved_crs = "");

}  // namespace standoff::io
