#pragma once

#include "region/region.h"
#include "standoff/statistics.h"

namespace standoff {

/// The bagplot of a sample, from its depth regions. `deepest` has the median as its centre.
[[nodiscard]] Bagplot bagplot_of(const Regions& regions, const Region& deepest, double factor,
                                 Work& work);

}  // namespace standoff
