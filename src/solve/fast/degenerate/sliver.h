#pragma once

// Solves a market that is very nearly on one line, at R = 0.

#include <optional>

#include "market/market.h"

namespace standoff {

/// Solves a very thin market at R = 0 by stretching it, since all its arc ends would otherwise
/// point one way. Empty for any other market, and where rounding could have changed the answer.
[[nodiscard]] std::optional<Result> solve_sliver(const Market& market, const Instance& instance,
                                                 Work& work);

}  // namespace standoff
