#pragma once

#include <array>
#include <optional>

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// In floating point, the least γ at which some cone cuts have a common point. It may be negative.
struct Tightest {
  double gamma = 0;
  Vec2 site;
  /// The tangents that decide it.
  std::array<TangentCut, 3> cuts;
};

/// For the sites that lose less than `level` in a problem. A reduction's answer is the whole
/// instance's only if the move from its centre and the change in γ together are within its reach.
[[nodiscard]] Tightest tightest(const ReducedProblem& problem, Mass level, Work& work);

}  // namespace standoff
