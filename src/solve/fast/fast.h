#pragma once

#include "solve/cutting/search.h"

namespace standoff {

/// Estimates the optimum, folds the lens round it, then cuts exactly.
[[nodiscard]] Optimum find_optimum(Lens& lens, Work& work,
                                   Proposals proposals = Proposals::kFloatingPointFirst);

/// The default method.
[[nodiscard]] Result solve_fast(const Market& market, double min_distance, Work& work);

}  // namespace standoff
