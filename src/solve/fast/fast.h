#pragma once

#include "market/market.h"

namespace standoff {

/// The default method: estimate the optimum, fold the market round it, then cut exactly.
[[nodiscard]] Result solve_fast(const Market& market, double min_distance, Work& work);

}  // namespace standoff
