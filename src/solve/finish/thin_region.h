#pragma once

// Chooses the site to report when the optimal region is a point, a segment or a sliver.

#include <optional>

#include "exact/affine.h"
#include "solve/cutting/search.h"

namespace standoff {

/// An optimal site, with the reply to it.
struct Choice {
  RealVec site;
  Reply reply;
  double slack = 0;
};

/// Looks for a printable site in an optimal region that has no area to speak of. With a `map`, the
/// stack, the optimum and the choice are all of the market's exact image under it, at R = 0.
[[nodiscard]] std::optional<Choice> printable_in_thin_region(const Market& market,
                                                             const ReductionStack& stack,
                                                             const Optimum& optimum, Work& work,
                                                             const Affine* map = nullptr);

}  // namespace standoff
