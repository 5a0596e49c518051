#pragma once

// The search stops at any optimal site, which may be on the very edge of the optimal region. This
// finds one well inside it, and measures how far a site can move without losing more.

#include <memory>
#include <optional>

#include "solve/cutting/search.h"

namespace standoff {

/// No leader within `radius` of `centre` loses more than some loss.
struct SafeDisc {
  RealVec centre;
  double radius = 0;
  /// A reduction that is valid for those leaders, if one was made.
  std::shared_ptr<const ReducedProblem> problem{};
};

/// Nearly the largest disc inside the optimal region. Empty if that is a point, a segment or a
/// sliver too thin for floating point.
[[nodiscard]] std::optional<SafeDisc> widest_disc(const ReductionStack& stack,
                                                  const Optimum& optimum, Work& work);

/// A lower bound, usually within a tenth, on how far a leader at `site`, who loses `loss`, can move
/// without losing more.
[[nodiscard]] double slack_at(const ReducedProblem& problem, const RealVec& site, Mass loss,
                              Work& work);

/// Whether ties in the best replies show that every other site loses more.
[[nodiscard]] bool is_pinned(const Reply& reply);

}  // namespace standoff
