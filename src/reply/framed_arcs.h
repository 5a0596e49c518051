#pragma once

#include "reply/aim.h"

namespace standoff {

/// `arc_angles` in a frame that is not plain, which magnifies rounding across its axis.
void framed_arc_angles(const Crowd& block, const Aim& aim, double* start, double* end);

}  // namespace standoff
