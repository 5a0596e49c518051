#pragma once

#include <optional>

#include "reply/histogram.h"

namespace standoff {

/// Folds the view of `upper`, a Cover::kPossibly histogram, for the leaders that it covers.
/// Empty where a sample says that more than `most_kept` of the view's size would remain.
[[nodiscard]] std::optional<View> fold(const Histogram& upper, Mass floor, double most_kept,
                                       Work& work);

/// What that sample says.
[[nodiscard]] double part_kept(const Histogram& upper, Mass floor);

}  // namespace standoff
