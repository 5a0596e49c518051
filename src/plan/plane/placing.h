#pragma once

// Chooses which of many equally good points to print: one with room to move, and few digits.

#include "plan/plane/territory.h"

namespace standoff::plan::plane {

/// An allowed site that takes the same discs as the place that the hunt found. Where too few
/// decimals are allowed for that, it is one nearby that takes less, or none.
[[nodiscard]] std::optional<Chosen> place_site(const Territory& territory, const Digits& digits,
                                               const chain::Hunt& hunt);

}  // namespace standoff::plan::plane
