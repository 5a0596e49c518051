#pragma once

#include "market/market.h"

namespace standoff {

/// The loss of a leader at `site`, by sorting every arc end: no histogram, fold or vector code.
/// `game.gamma` may be negative, which gives the worst loss of all leaders within that much more.
[[nodiscard]] Mass plain_loss(const Game& game, const RealVec& site, Work& work);

}  // namespace standoff
