#pragma once

#include <vector>

#include "solve/cutting/cap.h"

namespace standoff {

/// The whole of t(d) for one weight: who is its pivot in each cone of directions. The sites that
/// lose less than `level` are exactly those that all of these caps allow.
///
/// The caps run counter-clockwise from the positive x axis, and no cone crosses an axis. Those of a
/// fold, whose floor must not exceed `level`, say the same as the true ones within its reach only.
[[nodiscard]] std::vector<Cap> level_caps(const View& view, Mass level, Work& work);

}  // namespace standoff
