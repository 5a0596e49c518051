#pragma once

// The leader's best sites against a follower. It shares the time between moving one site at a time,
// which finds strong plans soon, and the search over regions, which bounds all plans.

#include "plan/plane/referee.h"

namespace standoff::plan::plane {

struct BoundedTrial {
  Trial best;
  /// No plan guarantees more.
  Mass bound = 0;
  /// The search ended for lack of time.
  bool ran_out = false;
};

struct LeaderGoal {
  int open = 1;
  int replies = 1;
  /// The trial of opening nothing.
  Trial start;
  /// May be empty.
  std::function<void(const Trial& best, Mass bound)> progress{};
};

[[nodiscard]] BoundedTrial search_for_leader(Referee& referee, const LeaderGoal& goal,
                                             Watch& watch);

}  // namespace standoff::plan::plane
