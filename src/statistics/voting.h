#pragma once

// What the voting questions share with their checks.

#include "market/market.h"
#include "standoff/statistics.h"

namespace standoff {

/// The fewest votes that win. Throws InputError unless some coalition has them.
[[nodiscard]] Mass votes_needed(const Market& voters, const Quota& quota);

/// The median lines at right angles to the directions of the proof that no smaller disc will do, in
/// the order of their angles.
[[nodiscard]] std::vector<YolkResult::Tangent> tangents_of(const Market& voters,
                                                           const Protection& yolk);

/// In the order of their angles. Empty if there are too many voters.
[[nodiscard]] std::optional<std::vector<YolkResult::LimitingLine>> limiting_lines_of(
    const Market& voters, Work& work);

}  // namespace standoff
