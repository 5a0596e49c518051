#pragma once

#include "chain/sweep.h"
#include "standoff/chain.h"

namespace standoff::chain {

/// Turns what a search found into a site that takes as much, with few digits if there is room.
[[nodiscard]] ChainSite settle(const Market& market, const Hunt& hunt);

}  // namespace standoff::chain
