#pragma once

#include "market/market.h"

namespace standoff {

/// The loss of a leader at `site`, by sorting every arc end: no histogram, reduction or vector
/// code. `instance.gamma` may be negative, which gives the worst loss of all leaders within that
/// much more.
[[nodiscard]] Mass plain_loss(const Instance& instance, const RealVec& site, Work& work);

}  // namespace standoff
