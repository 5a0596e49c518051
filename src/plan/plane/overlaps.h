#pragma once

// Reduces the plane to a finite list. A site matters only by the set of discs that hold it, and a
// set that is part of another is never needed.

#include "plan/plane/territory.h"
#include "plan/watch.h"

namespace standoff::plan::plane {

/// Rows of a list of discs, rising.
using Rows = std::vector<std::uint32_t>;

/// Sets of discs that one allowed site takes. Every such set of more than `floor` is part of one of
/// them. Absent if they are too many, or the watch expires.
[[nodiscard]] std::optional<std::vector<Rows>> maximal_overlaps(const chain::Discs& discs,
                                                                const Territory& territory,
                                                                Mass floor, Watch& watch);

}  // namespace standoff::plan::plane
