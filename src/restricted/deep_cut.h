#pragma once

// A cheap cut for a site that is clearly worse than the best so far.

#include <optional>

#include "reply/reduced_problem.h"
#include "solve/cutting/cone_cut.h"

namespace standoff {

/// One tangent that excludes the site, from a single pass with no selection and no hull. It lies
/// within 3% of the deepest that `level` allows in this direction, and holds for the whole
/// instance. Empty if doubles cannot show that the follower takes `level` there.
[[nodiscard]] std::optional<ConeCut> deep_cut(const ReducedProblem& problem, const ApproxSite& site,
                                              Ticks direction, Mass level);

}  // namespace standoff
