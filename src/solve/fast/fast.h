#pragma once

// The default method: estimate the optimum, reduce the problem round it, and finish with the exact
// cutting-plane search. docs/method.md explains it.

#include "solve/cutting/search.h"

namespace standoff {

/// Estimates the optimum, reduces the stack round it, then cuts exactly.
[[nodiscard]] Optimum estimate_and_search(ReductionStack& stack, Work& work, Proposals proposals);

/// The same, but a thin market is searched in a frame, and so leaves the stack as it was.
[[nodiscard]] Optimum find_optimum(ReductionStack& stack, Work& work);

/// The default method.
[[nodiscard]] Result solve_fast(const Market& market, double min_distance, Work& work);

}  // namespace standoff
