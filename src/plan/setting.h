#pragma once

// What the solvers for listed sites and for the plane have in common: the checked question before
// they start, and the way from their sites to a result.

#include <memory>
#include <optional>
#include <vector>

#include "market/market.h"
#include "standoff/plan.h"
#include "travel/travel.h"

namespace standoff::plan {

enum class Firm { kLeader, kFollower };

/// A rule that a site breaks, and what it is too near to, as in `BrokenRule`.
struct Breach {
  Rule rule = Rule::kWithin;
  std::size_t other = 0;
};

/// Throws InputError unless the numbers of sites are usable.
void check_counts(const Openings& openings);

/// A checked problem, with its market and its costs of travel.
class Setting {
 public:
  /// Throws InputError if anything is unusable.
  Setting(const Customers& customers, const PlanProblem& problem, double min_distance, Work& work);

  /// As given, but with positions of 0 where a table's customers have none.
  [[nodiscard]] const Customers& customers() const { return customers_; }
  [[nodiscard]] const Market& market() const { return market_; }
  [[nodiscard]] const PlanProblem& problem() const { return problem_; }
  [[nodiscard]] double min_distance() const { return min_distance_; }
  /// The leader's existing outlets, then the rivals'.
  [[nodiscard]] const std::vector<Place>& outlets() const { return outlets_; }
  [[nodiscard]] const travel::Costs& costs() const { return *costs_; }

  [[nodiscard]] Mass mass(std::size_t customer) const { return market_.points().mass(customer); }
  /// Whether the customer is the leader's today.
  [[nodiscard]] bool is_own(std::size_t customer) const {
    const std::int32_t outlet = costs_->today().outlet[customer];
    return outlet != kUnserved && outlet < std::ssize(problem_.own);
  }
  /// The leader's mass today.
  [[nodiscard]] Mass today() const { return today_; }

  /// The list that the caller gave for a firm, if any.
  [[nodiscard]] std::optional<std::span<const Place>> listed(Firm firm) const;
  /// What a firm chooses among: that list, or else every site of the table or the roads. Absent for
  /// anywhere in the plane.
  [[nodiscard]] std::optional<std::span<const Place>> candidates(Firm firm) const;

  /// For each site, the first rule that it would break as the firm's only new one.
  [[nodiscard]] std::vector<std::optional<Breach>> breaches(std::span<const Place> sites, Firm firm,
                                                            Work& work) const;
  /// As `Ruler::too_near`, for any distance.
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> too_near(std::span<const Place> places,
                                                                 std::span<const Place> others,
                                                                 double distance, Work& work) const;
  /// Throws InputError unless a place has all that travel and the rules need. `kind` names it.
  void check_places(std::span<const Place> places, std::string_view kind) const;
  /// Calls `check_counts`, and throws BrokenRule if a fixed site is not allowed.
  void check(const Openings& openings, Work& work) const;

 private:
  [[nodiscard]] bool has_distance_rules() const;

  std::vector<double> zeros_;
  Customers customers_;
  Market market_;
  PlanProblem problem_;
  double min_distance_;
  std::vector<Place> outlets_;
  std::unique_ptr<travel::Costs> costs_;
  std::unique_ptr<travel::Ruler> ruler_;
  std::optional<std::vector<Place>> every_site_;
  Mass today_ = 0;
};

/// A new site that a search chose.
struct Chosen {
  Place place;
  /// Its index into `Setting::listed`.
  std::optional<std::size_t> listed{};
};

/// What a solver found. The masses are the leader's, as in `PlanResult`.
struct Outcome {
  /// Without the fixed sites.
  std::vector<Chosen> plan;
  std::vector<Chosen> reply;
  Mass without_plan = 0;
  bool without_plan_exact = true;
  Mass guarantee = 0;
  Mass bound = 0;
  /// The status if the result turns out not to be optimal.
  PlanStatus shortfall = PlanStatus::kTimeLimit;
  std::optional<std::size_t> leader_allowed;
  std::optional<std::size_t> follower_allowed;
  std::optional<Proof> proof;
};

/// Opens the sites in turn, and works out every weight and each customer's outlet.
[[nodiscard]] PlanResult describe(const Setting& setting, const Openings& openings,
                                  const Outcome& outcome, Work& work);

}  // namespace standoff::plan
