#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// A double stands exactly for a fraction whose denominator is at most this.
inline constexpr int kGreatestDenominator = 10'000;

/// The nearest double to such a fraction, for a share that arithmetic has left a few roundings away
/// from it, as 0.15000000000000002 is from 0.15. Any other share stays as it is.
[[nodiscard]] double share_meant(double share);

/// The least mass that makes up `share` of the market, or with no share more than half of it.
/// Throws InputError unless the share is above 0 and at most 1.
[[nodiscard]] Mass mass_for_share(const Market& market, std::optional<double> share);

/// The least mass that weighs `weight` or more, which is finite. It may exceed the total, by 1.
[[nodiscard]] Mass mass_reaching(const Market& market, double weight);

/// The mass that `weight` stands for. Empty if there is none from 0 to the market's total.
[[nodiscard]] std::optional<Mass> mass_for_weight(const Market& market, const Weight& weight);

}  // namespace standoff
