#pragma once

// Plans where both firms choose among listed sites: the way from a Setting to a Game, and back.

#include <map>

#include "plan/search.h"
#include "plan/setting.h"

namespace standoff::plan {

class ListedSolver {
 public:
  /// Ranks the sites for each customer. Both firms must have candidates.
  ListedSolver(const Setting& setting, Work& work);

  /// The openings must have been checked.
  [[nodiscard]] Outcome plan(const Openings& openings, const PlanSearch& search, Watch& watch);

 private:
  [[nodiscard]] GameLists make_lists(Work& work);
  void choose_sites(GameLists& lists, Work& work);
  void rank_sites(GameLists& lists, Work& work);
  [[nodiscard]] Fixed effects_of(std::span<const Place> fixed, Work& work) const;
  [[nodiscard]] Reply reply_to_no_plan(int count, Watch& watch);
  [[nodiscard]] std::vector<Chosen> chosen(const Sites& sites, Firm firm) const;

  const Setting& setting_;
  /// The game's sites, which are those that either firm may open, and their places in its list.
  std::vector<Place> places_;
  std::vector<std::size_t> listed_;
  /// The costs of each customer's choices, in the game's order, and where each customer's begin.
  Buffer<double> costs_;
  std::vector<std::size_t> first_cost_;
  Game game_;
  /// By the number of sites.
  std::map<int, Reply> replies_to_no_plan_;
};

}  // namespace standoff::plan
