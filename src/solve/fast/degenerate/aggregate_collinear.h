#pragma once

// Speeds up the estimate for a market whose customers stand on a few lines, at R > 0.

#include <optional>

#include "reply/reduced_problem.h"

namespace standoff {

/// A copy of a reduction that is far smaller but only nearly right. It has no least valid loss.
struct Aggregated {
  ReducedProblem problem;
  /// How far those who were aggregated are from their lines.
  double thickness = 0;
};

/// Where the optimum is γ from a line of customers, every reduction round it keeps them all. This
/// merges neighbours on such lines. Empty if no sector is mostly on a line.
[[nodiscard]] std::optional<Aggregated> aggregate_collinear(const ReducedProblem& reduction);

}  // namespace standoff
