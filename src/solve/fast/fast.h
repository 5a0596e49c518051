#pragma once

#include "solve/cutting/search.h"

namespace standoff {

/// Estimates the optimum, folds the lens round it, then cuts exactly.
[[nodiscard]] Optimum estimate_and_search(Lens& lens, Work& work, Proposals proposals);

/// The same, but a thin market is searched in a frame, and so leaves the lens as it was.
[[nodiscard]] Optimum find_optimum(Lens& lens, Work& work);

/// The default method.
[[nodiscard]] Result solve_fast(const Market& market, double min_distance, Work& work);

}  // namespace standoff
