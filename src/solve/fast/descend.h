#pragma once

#include "solve/cutting/lens.h"

namespace standoff {

struct Start {
  RealVec site;
  /// The optimum is probably within this distance, in the game's frame.
  double near = INFINITY;
};

/// Estimates the optimum from ever larger samples, then folds the lens round the estimate again
/// and again until few customers are left. Returns the estimate.
/// A wrong one costs time, never correctness.
[[nodiscard]] Start descend(Lens& lens, Work& work);

}  // namespace standoff
