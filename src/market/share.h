#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// The least mass that makes up `share` of the market, or with no share more than half of it.
/// Throws InputError unless the share is above 0 and at most 1.
[[nodiscard]] Mass mass_for_share(const Market& market, std::optional<double> share);

/// The mass that `weight` stands for. Empty if there is none from 0 to the market's total.
[[nodiscard]] std::optional<Mass> mass_for_weight(const Market& market, const Weight& weight);

}  // namespace standoff
