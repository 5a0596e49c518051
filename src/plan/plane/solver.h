#pragma once

// Plans in which either firm, or both, may open anywhere in the plane (docs/plan-anywhere.md).

#include <map>

#include "plan/plane/leader.h"

namespace standoff::plan::plane {

class Solver {
 public:
  /// Travel must be in straight lines. The setting must outlive this.
  Solver(const Setting& setting, Work& work);

  /// The fixed sites must obey the rules.
  [[nodiscard]] Outcome plan(const Openings& openings, const PlanSearch& search, Watch& watch);
  /// The same by the general search, even where the game is that of `solve`.
  [[nodiscard]] Outcome plan_by_regions(const Openings& openings, const PlanSearch& search,
                                        Watch& watch);

 private:
  [[nodiscard]] bool is_game_of_solve(const Openings& openings) const;
  [[nodiscard]] Referee& referee(Work& work);
  [[nodiscard]] Outcome plan_by_solve(Watch& watch);
  [[nodiscard]] Trial without_plan(int replies, Watch& watch);
  [[nodiscard]] BoundedTrial search(const Openings& openings, const Trial& unopposed,
                                    const PlanSearch& hooks, Watch& watch);

  const Setting& setting_;
  /// Made on first use where `solve` may make it needless.
  std::optional<Referee> referee_;
  /// By the number of replies, those that are finished.
  std::map<int, Trial> without_plan_;
};

}  // namespace standoff::plan::plane
