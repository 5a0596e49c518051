#pragma once

// At the centre of a symmetric grid, with R = 0, all directions are equally good, so no histogram
// can discard any. But one customer's arc ends where that of the customer opposite starts. This
// cancels such pairs in a hash table, which spares sorting them.

#include <optional>

#include "market/work.h"
#include "reply/reduced_problem.h"

namespace standoff {

/// A reduction for the leader at `site` alone, with the same loss and extreme best directions, even
/// where every direction is nearly as good as the best. It adds up arc ends that point the same
/// way, so only those that do not cancel are sorted.
/// Empty unless R is 0, and the offsets are whole multiples of some step and not too long.
[[nodiscard]] std::optional<ReducedProblem> cancel_antipodal(const Instance& instance,
                                                             const RealVec& site, Work& work);

}  // namespace standoff
