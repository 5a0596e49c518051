#pragma once

// The two searches of a game in ranks. All masses are the leader's, at old and new outlets.

#include <functional>

#include "plan/game.h"
#include "plan/watch.h"

namespace standoff::plan {

struct Reply {
  /// Rising. Without any one of them the follower would take less.
  Sites sites;
  /// What this reply leaves the leader.
  Mass kept = 0;
  /// No reply leaves less. It equals `kept` unless the watch expired.
  Mass guarantee = 0;
};

/// The follower's best `count` sites against `fixed` and `plan`.
[[nodiscard]] Reply best_reply(const Game& game, const Fixed& fixed, const Sites& plan, int count,
                               Watch& watch);

struct Plan {
  /// Rising, and without the fixed sites. Without any one of them the guarantee would be less.
  Sites sites;
  Reply reply;
  /// No plan guarantees more. It equals `reply.guarantee` unless the watch expired or the plan does
  /// not beat `PlanGoal::floor`.
  Mass bound = 0;
};

struct PlanGoal {
  /// How many sites the leader adds to the fixed ones at most, and the follower after it.
  int open = 1;
  int rival_opens = 1;
  Fixed fixed{};
  /// Plans that guarantee no more than this are of no interest. If there is no other, the result is
  /// some plan with its true guarantee, and a bound of at most `floor`.
  Mass floor = -1;
  /// Allowed plans to try first.
  std::vector<Sites> starts{};
  /// Told the best plan and the bound now and then, on the calling thread.
  std::function<void(const Plan&)> progress{};
};

/// The plan with the greatest guarantee. It adds its counts to the watch's `Work`.
[[nodiscard]] Plan search_plan(const Game& game, const PlanGoal& goal, Watch& watch);

}  // namespace standoff::plan
