#pragma once

#include "solve/cutting/lens.h"
#include "standoff/planning.h"

namespace standoff {

/// The sites that keep at least `kept`, of which `inside` is one. The lens's folds speed it up.
/// `likely_size` is a guess at how far they reach from there, or 0 for none.
[[nodiscard]] Region region_keeping(const Market& market, const Lens& lens, const RealVec& inside,
                                    Mass kept, Work& work, double likely_size = 0);

}  // namespace standoff
