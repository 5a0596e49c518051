#pragma once

// The first half of the fast method, which works in doubles and proves nothing. It finds a start
// for the exact search, and leaves that search only a few customers to look at.

#include "solve/cutting/reduction_stack.h"
#include "solve/cutting/search.h"

namespace standoff {

struct Start {
  RealVec site;
  /// The optimum is probably within this distance, in the instance's frame.
  double near = INFINITY;
  /// Set if the site has already been proven optimal.
  std::optional<Optimum> optimum{};
};

/// Estimates the optimum from ever larger samples, then reduces the stack round the estimate again
/// and again until few customers are left. Returns the estimate.
/// A wrong one costs time, never correctness.
[[nodiscard]] Start descend(ReductionStack& stack, Work& work);

}  // namespace standoff
