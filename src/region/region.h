#pragma once

#include "solve/cutting/reduction_stack.h"
#include "standoff/planning.h"

namespace standoff {

/// The sites that keep at least `kept`, of which `inside` is one. The stack's reductions speed it
/// up. `likely_size` is a guess at how far they reach from there, or 0 for none.
[[nodiscard]] Region region_keeping(const Market& market, const ReductionStack& stack,
                                    const RealVec& inside, Mass kept, Work& work,
                                    double likely_size = 0);

}  // namespace standoff
