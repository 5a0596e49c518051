// From the sites that a search chose to a result.

#include <algorithm>

#include "plan/setting.h"

namespace standoff::plan {
namespace {

/// What a new site holds after the reply.
struct Holdings {
  Mass from_own = 0;
  Mass from_rivals = 0;
  Mass from_unserved = 0;
  /// Of those, the customers who were the leader's just before the reply.
  Mass from_plan = 0;
};

PlanSite site_of(const Market& market, const Chosen& chosen, const Holdings& holdings) {
  PlanSite site;
  static_cast<Site&>(site) = market.site(chosen.place.at.value_or(Point{}), holdings.from_plan);
  site.exact = chosen.place.exact;
  site.listed = chosen.listed;
  site.key = chosen.place.key;
  site.from_own = market.weight(holdings.from_own);
  site.from_rivals = market.weight(holdings.from_rivals);
  site.from_unserved = market.weight(holdings.from_unserved);
  return site;
}

/// Opens new sites one after another, and follows the customers who move to them.
class Moves {
 public:
  Moves(const Setting& setting, std::span<const Chosen> sites, std::size_t leaders, Work& work)
      : outlet_(setting.costs().today().outlet), holdings_(sites.size()) {
    const travel::Costs& costs = setting.costs();
    const auto first_new = std::ssize(setting.outlets());
    Buffer<double> cost(outlet_.size());
    /// Those who move, and whether they are the leader's before the reply.
    std::vector<std::pair<std::uint32_t, bool>> movers;
    for (std::size_t k = 0; k < sites.size(); ++k) {
      work.check();
      for (const auto [customer, to_site] : costs.trips_to(sites[k].place)) {
        if (outlet_[customer] < first_new) {
          movers.emplace_back(customer, k < leaders || setting.is_own(customer));
        } else if (costs.compare(customer, sites[k].place, to_site,
                                 sites[outlet_[customer] - first_new].place, cost[customer]) >= 0) {
          continue;
        }
        outlet_[customer] = static_cast<std::int32_t>(first_new + k);
        cost[customer] = to_site;
      }
    }
    for (const auto& [customer, was_leaders] : movers) {
      const Mass mass = setting.mass(customer);
      Holdings& held = holdings_[outlet_[customer] - first_new];
      const bool was_served = costs.today().outlet[customer] != kUnserved;
      (setting.is_own(customer) ? held.from_own
       : was_served             ? held.from_rivals
                                : held.from_unserved) += mass;
      if (was_leaders) held.from_plan += mass;
      if (was_leaders && !setting.is_own(customer)) won_ += mass;
    }
  }

  [[nodiscard]] const Holdings& holdings(std::size_t site) const { return holdings_[site]; }
  /// What the plan adds to today's mass, before the reply.
  [[nodiscard]] Mass won() const { return won_; }
  [[nodiscard]] std::vector<std::int32_t> take_outlets() { return std::move(outlet_); }

 private:
  std::vector<std::int32_t> outlet_;
  std::vector<Holdings> holdings_;
  Mass won_ = 0;
};

}  // namespace

PlanResult describe(const Setting& setting, const Openings& openings, const Outcome& outcome,
                    Work& work) {
  std::vector<Chosen> sites;
  for (const Place& place : openings.fixed) sites.push_back({place});
  sites.insert(sites.end(), outcome.plan.begin(), outcome.plan.end());
  const std::size_t leaders = sites.size();
  sites.insert(sites.end(), outcome.reply.begin(), outcome.reply.end());
  Moves moves(setting, sites, leaders, work);

  const Market& market = setting.market();
  PlanResult result;
  static_cast<Totals&>(result) = market.totals();
  Mass taken = 0;
  for (std::size_t k = 0; k < sites.size(); ++k) {
    PlanSide& side = k < leaders ? result.leader : result.follower;
    side.sites.push_back(site_of(market, sites[k], moves.holdings(k)));
    if (k < openings.fixed.size()) side.sites.back().fixed = k;
    if (k >= leaders) taken += moves.holdings(k).from_plan;
  }
  const Mass before_reply = setting.today() + moves.won();
  const Mass kept = before_reply - taken;
  if (outcome.guarantee > std::min(kept, outcome.bound)) {
    throw InternalError("a plan's guarantee exceeds its bound, or what its reply leaves");
  }
  result.leader.weight = market.weight(kept);
  result.leader.share = market.share(kept);
  result.leader.allowed_sites = outcome.leader_allowed;
  result.follower.weight = market.weight(taken);
  result.follower.share = market.share(taken);
  result.follower.allowed_sites = outcome.follower_allowed;

  result.min_distance = setting.min_distance();
  const bool is_optimal = kept == outcome.guarantee && kept == outcome.bound;
  result.status = is_optimal ? PlanStatus::kOptimal : outcome.shortfall;
  result.today = market.weight(setting.today());
  result.without_plan = market.weight(outcome.without_plan);
  result.without_plan_exact = outcome.without_plan_exact;
  result.before_reply = market.weight(before_reply);
  result.guarantee = market.weight(outcome.guarantee);
  result.bound = market.weight(outcome.bound);
  result.proof = outcome.proof;
  result.outlet_today = setting.costs().today().outlet;
  result.outlet_after = moves.take_outlets();
  result.counts = work.counts();
  return result;
}

}  // namespace standoff::plan
