#pragma once

// Makes a problem smaller without changing its answer near one site. Directions that cannot be best
// are dropped, and customers who cannot change sides in the remaining ones become a constant. This
// is the pruning step of prune-and-search; docs/method.md has a picture.

#include <optional>

#include "reply/histogram.h"

namespace standoff {

/// Tuned: reducing fewer customers than this saves a search less than it costs.
inline constexpr std::size_t kWorthReducing = 600;
/// Tuned: the usual `most_kept`. A reduction that keeps more does not repay its two passes.
inline constexpr double kWorthKeeping = 0.5;

/// Reduces the problem of `upper`, a Certainty::kPossibly histogram, for the leaders that it
/// covers. Empty where a sample says that more than `most_kept` of the problem's size would remain.
[[nodiscard]] std::optional<ReducedProblem> reduce(const Histogram& upper, Mass min_valid_loss,
                                                   double most_kept, Work& work);

/// A relaxation: the problem of `wanted` in just the bins where that is positive, for the leaders
/// in its reach. A loss on it is a lower bound. It takes one pass, and is empty as for `reduce`.
[[nodiscard]] std::optional<ReducedProblem> relax(const Histogram& wanted, double most_kept,
                                                  Work& work);

/// What that sample says.
[[nodiscard]] double part_kept(const Histogram& upper, Mass min_valid_loss);

}  // namespace standoff
