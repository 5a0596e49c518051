#pragma once

#include <span>
#include <vector>

#include "market/market.h"

namespace standoff {

/// The loss of a leader at each of the sites, which have passed `check_points`.
[[nodiscard]] std::vector<Mass> losses_at(const Market& market, const Instance& instance,
                                          std::span<const Point> sites, Work& work);

}  // namespace standoff
