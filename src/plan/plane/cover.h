#pragma once

// The few sites that together take the most: maximum coverage of discs. It is the follower's reply
// to any outlets, and also the leader's plan when nobody replies.

#include <limits>

#include "plan/plane/territory.h"
#include "plan/watch.h"

namespace standoff::plan::plane {

struct CoverGoal {
  int count = 1;
  /// The search may stop once it takes this much.
  Mass enough = std::numeric_limits<Mass>::max();
  /// If false, it stops where moving one site gains nothing, and its bound is loose.
  bool needs_proof = true;
  /// If false, sites may have more decimals than the territory allows.
  bool is_for_print = true;
};

struct DiscCover {
  /// They obey the rules, and each takes something that the others do not.
  NewSites sites;
  Mass taken = 0;
  /// No allowed sites take more.
  Mass bound = 0;
};

/// It places sites greedily even if the watch has expired.
[[nodiscard]] DiscCover cover_discs(const chain::Discs& discs, Territory& territory,
                                    const CoverGoal& goal, Watch& watch);

}  // namespace standoff::plan::plane
