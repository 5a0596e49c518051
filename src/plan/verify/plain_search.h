#pragma once

// The plain methods by which `verify` judges plans and shares. They measure distances as the solver
// does, but use none of its ranks, bounds or searches.

#include <optional>
#include <vector>

#include "plan/setting.h"

namespace standoff::plan {

/// Each customer's outlet, as outlets open one after another.
class Catchments {
 public:
  Catchments(const travel::Costs& costs, std::size_t customers)
      : costs_(&costs), outlet_(customers, kUnserved), cost_(customers) {}

  /// The place must outlive this.
  void open(const Place& place, std::span<const travel::Trip> trips);
  void open(const Place& place) { open(place, costs_->trips_to(place)); }

  /// Whether a customer would leave its outlet for `place`.
  [[nodiscard]] bool would_move(const Place& place, const travel::Trip& trip) const;
  [[nodiscard]] const std::vector<std::int32_t>& outlets() const { return outlet_; }
  [[nodiscard]] double cost(std::size_t customer) const { return cost_[customer]; }

 private:
  const travel::Costs* costs_;
  std::vector<const Place*> opened_;
  std::vector<std::int32_t> outlet_;
  std::vector<double> cost_;
};

/// Tries every plan or reply among listed sites, and gives up where that takes too long.
class PlainSearch {
 public:
  /// Both firms need not have candidates, but one that is searched for must.
  PlainSearch(const Setting& setting, int rival_opens, Work& work);

  [[nodiscard]] std::size_t allowed_sites(Firm firm) const;

  /// The guarantee of a plan.
  [[nodiscard]] std::optional<Mass> guarantee(std::span<const Place> plan);
  /// Whether some plan with the fixed sites guarantees more than `bound`.
  [[nodiscard]] std::optional<bool> can_beat(Mass bound, const Openings& openings);

 private:
  struct GiveUp {};
  /// The leader's customers that a site of the follower would take.
  struct Haul {
    std::uint32_t site;
    Mass mass;
    std::vector<std::uint32_t> customers;
  };

  void spend(std::size_t steps);
  /// Stops at the first reply that leaves `enough` or less.
  Mass least_kept(std::span<const Place> plan, Mass enough);
  void extend_reply(std::span<const Haul> hauls, Mass taken);
  bool extend_plan(std::vector<Place>& plan, std::span<const Place> sites, int count, Mass bound);

  const Setting& setting_;
  int rival_opens_;
  Work& work_;
  std::vector<Place> leader_sites_;
  std::vector<Place> follower_sites_;
  /// For each of the follower's sites, once it has been needed.
  std::vector<std::optional<std::vector<travel::Trip>>> trips_;
  std::vector<std::vector<std::uint32_t>> conflicts_;
  std::int64_t steps_left_ = 0;

  // The state of the search for a reply.
  std::vector<std::uint32_t> reply_;
  std::vector<int> takers_;
  Mass most_taken_ = 0;
  Mass enough_taken_ = 0;
};

}  // namespace standoff::plan
