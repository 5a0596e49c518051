#pragma once

// What the leader's search knows of a market, and what it learns by trying one plan.

#include <functional>

#include "plan/plane/territory.h"

namespace standoff::plan::plane {

/// A view of the market before the new sites open.
struct Board {
  /// The sites that each customer would leave today's outlet for.
  const chain::Discs& discs;
  /// For each of their outlets, whether it is the leader's. Empty if none is.
  std::vector<bool> is_own_outlet;
  /// The leader's mass today.
  Mass today;
  Territory& leader;
  Territory& follower;

  [[nodiscard]] bool is_own(const chain::Disc& disc) const {
    return disc.owner < is_own_outlet.size() && is_own_outlet[disc.owner];
  }
};

/// A plan, with the best reply that was found. Both obey the rules.
struct Trial {
  NewSites plan;
  NewSites reply;
  /// What that reply leaves the leader, so the plan guarantees no more.
  Mass kept = 0;
  /// No reply leaves less.
  Mass guarantee = 0;
  /// The two differ because the time ran out.
  bool ran_out = false;
};

/// Tries the part of a plan that the rules allow. It may stop at a reply that leaves `to_beat` or
/// less.
using Judge = std::function<Trial(const NewSites& plan, Mass to_beat)>;

}  // namespace standoff::plan::plane
