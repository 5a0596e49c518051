#pragma once

// Tests whether a leader can move by some distance, in any direction, without losing more.

#include <vector>

#include "market/work.h"
#include "reply/reduced_problem.h"

namespace standoff {

/// Directions in which a leader within `reach` of the site may lose more than `loss`: the worst
/// one in each eighth of the turn. If there are none, no such leader does.
/// The problem must be valid for all those leaders, and its least valid loss must not exceed `loss`
/// + 1.
[[nodiscard]] std::vector<Ticks> threats(const ReducedProblem& problem, const ApproxSite& site,
                                         double reach, Mass loss, Work& work);

}  // namespace standoff
