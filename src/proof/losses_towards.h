#pragma once

// The losses of many sites, each only in a few directions of its own. Sites whose directions are
// alike are tried together, among the few customers who can change sides for them.

#include <vector>

#include "reply/sector_pieces.h"

namespace standoff {

struct SiteTowards {
  RealVec site;
  /// `from` is in [0, kTurn), and `to` is at most a turn further.
  TickSpan directions;
};

/// Ticks that strictly enclose the directions counter-clockwise from `from` to `to`, which are less
/// than a half turn apart.
[[nodiscard]] TickSpan ticks_round(const RealVec& from, const RealVec& to);

/// For each site, the most that a follower takes from it in one of its directions.
[[nodiscard]] std::vector<Mass> losses_towards(const Instance& instance,
                                               const std::vector<SiteTowards>& sites, Work& work);

}  // namespace standoff
