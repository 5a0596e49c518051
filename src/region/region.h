#pragma once

// The region of a weight is the set of all sites that keep at least that weight. It is convex, and
// its edges are segments and arcs of radius γ round customers. It is found in three steps: trace
// the level (level.h), intersect its cone cuts (boundary.h), and measure the result.

#include "region/boundary.h"
#include "solve/cutting/reduction_stack.h"
#include "standoff/planning.h"

namespace standoff {

/// The sites that keep at least `kept`, of which `inside` is one. The stack's reductions speed it
/// up. `likely_size` is a guess at how far they reach from there, or 0 for none.
[[nodiscard]] Region region_keeping(const Market& market, const ReductionStack& stack,
                                    const RealVec& inside, Mass kept, Work& work,
                                    double likely_size = 0);

/// Brings exact edges into the user's plane, and adds their shape, area and centre of gravity.
[[nodiscard]] Region measured(const Market& market, const Instance& instance,
                              std::span<const ExactEdge> edges, Mass kept, Work& work);

}  // namespace standoff
