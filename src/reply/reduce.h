#pragma once

#include <optional>

#include "reply/histogram.h"

namespace standoff {

/// Reduces the problem of `upper`, a Certainty::kPossibly histogram, for the leaders that it
/// covers. Empty where a sample says that more than `most_kept` of the problem's size would remain.
[[nodiscard]] std::optional<ReducedProblem> reduce(const Histogram& upper, Mass min_valid_loss,
                                                   double most_kept, Work& work);

/// What that sample says.
[[nodiscard]] double part_kept(const Histogram& upper, Mass min_valid_loss);

}  // namespace standoff
