#pragma once

// Maximum coverage: open some sites so that they win the most mass. This is the follower's problem,
// and the leader's where nobody follows.

#include <optional>

#include "plan/game.h"
#include "plan/watch.h"

namespace standoff::plan {

/// Which customers each site of a game would win.
struct Coverage {
  const Game& game;
  /// A site wins a customer if its rank is below the customer's entry here.
  std::span<const Rank> to_beat;
  /// The sites that may open, and win something. The game's conflicts apply among them.
  Sites sites;
  /// For each site of the game, the mass that it wins if it opens alone.
  std::vector<Mass> gains;
};

struct Cover {
  Sites sites;
  Mass mass = 0;
};

/// A good cover of at most `count` sites: greedy, and then improved by swaps.
[[nodiscard]] Cover propose_cover(const Coverage& coverage, int count);

/// The same cover, rising, without the sites that add nothing to it.
[[nodiscard]] Cover trimmed(const Coverage& coverage, const Cover& cover);

struct BoundedCover : Cover {
  /// No cover wins more.
  Mass bound = 0;
};

/// The best cover of at most `count` sites, by branch and bound from `start`. It ends early, with a
/// greater bound, once a cover wins `enough` or the watch expires.
[[nodiscard]] BoundedCover best_cover(const Coverage& coverage, int count, Cover start,
                                      std::optional<Mass> enough, Watch& watch);

}  // namespace standoff::plan
