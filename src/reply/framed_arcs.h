#pragma once

// The arcs of a very thin market's customers, as angles in the frame that makes it round.

#include "reply/approx_site.h"

namespace standoff {

/// `arc_angles` in a frame that is not plain, which magnifies rounding across its axis.
void framed_arc_angles(const WeightedPoints& block, const ApproxSite& approx, double* start,
                       double* end);

}  // namespace standoff
