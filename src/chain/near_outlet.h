#pragma once

// The search for sites right next to an outlet, which are allowed when R is 0. The circles of all
// its customers pass through it, so only the direction from the outlet matters there.

#include "chain/sweep.h"

namespace standoff::chain {

/// Offers the hunt the best sites right next to `hub`. The circles of `through` all pass through
/// it, and `base` is the weight of the discs that hold it. Reorders `through`.
void search_near_outlet(const Anchor& hub, Mass base, std::span<Disc> through, Hunt& hunt);

/// The same for every outlet.
void search_near_outlets(Hunt& hunt);

}  // namespace standoff::chain
