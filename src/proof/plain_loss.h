#pragma once

#include "market/market.h"

namespace standoff {

/// The loss of a leader at `site`, with none of the solver's histograms, reductions or sweeps.
/// It sorts the arc ends exactly, but for those in buckets of directions that plainly take too
/// little. `instance.gamma` may be negative, which gives the worst loss of all leaders within that
/// much more.
[[nodiscard]] Mass plain_loss(const Instance& instance, const RealVec& site, Work& work);

}  // namespace standoff
