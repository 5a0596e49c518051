#pragma once

// The last step of a search: from the best place, which may be only a limit of sites or have no
// decimal form, to a site that a user can read and type back in.

#include "chain/sweep.h"
#include "standoff/chain.h"

namespace standoff::chain {

/// Turns what a search found into a site that takes as much, with few digits if there is room.
[[nodiscard]] Site settle(const Market& market, const Hunt& hunt);

/// Adds the site's nearest outlet, and whom it takes its customers from.
[[nodiscard]] ChainSite describe(const Market& market, const Discs& discs, const Site& site);

}  // namespace standoff::chain
