#pragma once

// Brings the distances that a user types into the solver's plane.

#include <fmt/format.h>

#include <optional>

#include "exact/decimal.h"
#include "market/market.h"
#include "standoff/errors.h"

namespace standoff {

[[nodiscard]] inline Real distance_in(const Market& market, double distance) {
  return mpq_class(typed_value(distance) * market.scale());
}

/// Throws InputError if the travel limit is unusable.
[[nodiscard]] inline std::optional<Real> checked_travel(const Market& market,
                                                        std::optional<double> limit) {
  if (!limit) return std::nullopt;
  if (!(*limit >= 0 && *limit <= kMaxCoordinate)) {
    throw InputError(
        fmt::format("the travel limit is {}; give a number from 0 to {}", *limit, kMaxCoordinate));
  }
  return distance_in(market, *limit);
}

}  // namespace standoff
