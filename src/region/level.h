#pragma once

#include <vector>

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// The whole of t(d) for one weight: who is its pivot in each cone of directions. The sites that
/// lose less than `level` are exactly those that all of these cone cuts allow.
///
/// The cone cuts run counter-clockwise from the positive x axis, and no cone crosses an axis. Those
/// of a reduction, whose least valid loss must not exceed `level`, say the same as the true ones
/// within its reach only.
[[nodiscard]] std::vector<ConeCut> level_cones(const ReducedProblem& problem, Mass level,
                                               Work& work);

}  // namespace standoff
