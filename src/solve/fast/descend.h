#pragma once

#include "solve/cutting/lens.h"

namespace standoff {

/// Estimates the optimum in a few passes, and folds the lens round the estimate again and again
/// until few customers are left. Returns the estimate. A wrong one costs time, never correctness.
[[nodiscard]] RealVec descend(Lens& lens, const Crowd& sample, Work& work);

}  // namespace standoff
