#pragma once

// The Tukey depths of very many points at once.

#include <vector>

#include "market/market.h"

namespace standoff {

/// The depth of each of `points`, whose own weights are not read. The instance's γ is 0.
[[nodiscard]] std::vector<Mass> depths_of(const Instance& instance, const WeightedPoints& points,
                                          Work& work);

}  // namespace standoff
