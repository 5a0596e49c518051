#include "plan/listed.h"

#include <algorithm>
#include <numeric>

namespace standoff::plan {
namespace {

/// How many customers one task ranks the sites for.
constexpr std::size_t kCustomersPerTask = 64;

struct Option {
  double cost;
  SiteId site;
  /// Its position in the site's list.
  std::uint32_t entry;
};

}  // namespace

ListedSolver::ListedSolver(const Setting& setting, Work& work)
    : setting_(setting), game_(make_lists(work)) {}

GameLists ListedSolver::make_lists(Work& work) {
  GameLists lists;
  for (std::size_t customer = 0; customer < setting_.market().points().size; ++customer) {
    lists.mass.push_back(setting_.mass(customer));
    lists.is_own.push_back(setting_.is_own(customer) ? 1 : 0);
  }
  work.report("applying the rules");
  choose_sites(lists, work);
  lists.bars = setting_.too_near(places_, places_, setting_.min_distance(), work);
  lists.conflicts = setting_.too_near(places_, places_, setting_.problem().spacing, work);
  for (SiteId site = 0; site < places_.size(); ++site) std::erase(lists.conflicts[site], site);
  rank_sites(lists, work);
  return lists;
}

void ListedSolver::choose_sites(GameLists& lists, Work& work) {
  const auto leaders = setting_.candidates(Firm::kLeader).value_or(std::span<const Place>());
  const auto followers = setting_.candidates(Firm::kFollower).value_or(std::span<const Place>());
  const auto leader_breaches = setting_.breaches(leaders, Firm::kLeader, work);
  const auto follower_breaches = setting_.breaches(followers, Firm::kFollower, work);
  const auto add = [&](std::span<const Place> list, std::size_t k, bool leader_may,
                       bool follower_may) {
    if (!leader_may && !follower_may) return;
    if (leader_may) lists.leader_sites.push_back(places_.size());
    if (follower_may) lists.follower_sites.push_back(places_.size());
    places_.push_back(list[k]);
    listed_.push_back(k);
  };
  const bool is_shared = leaders.data() == followers.data() && leaders.size() == followers.size();
  for (std::size_t k = 0; k < leaders.size(); ++k) {
    add(leaders, k, !leader_breaches[k], is_shared && !follower_breaches[k]);
  }
  for (std::size_t k = 0; k < followers.size() && !is_shared; ++k) {
    add(followers, k, false, !follower_breaches[k]);
  }
}

void ListedSolver::rank_sites(GameLists& lists, Work& work) {
  const travel::Costs& costs = setting_.costs();
  const std::size_t customers = lists.mass.size();
  std::vector<std::vector<travel::Trip>> trips = costs.trips_to_each(places_, work);

  work.report("ranking the sites");
  first_cost_.assign(customers + 1, 0);
  for (std::vector<travel::Trip>& list : trips) {
    std::erase_if(list, [&](const travel::Trip& trip) { return lists.mass[trip.customer] == 0; });
    for (const travel::Trip& trip : list) ++first_cost_[trip.customer];
  }
  std::partial_sum(first_cost_.begin(), first_cost_.end(), first_cost_.begin());
  Buffer<Option> options(first_cost_.back());
  lists.reach.resize(places_.size());
  for (SiteId site = 0; site < places_.size(); ++site) {
    std::uint32_t entry = 0;
    for (const auto [customer, cost] : trips[site]) {
      options[--first_cost_[customer]] = {cost, site, entry++};
    }
    lists.reach[site].resize(entry);
    trips[site] = std::vector<travel::Trip>();
  }

  costs_.resize(options.size());
  const auto rank_for = [&](std::uint32_t customer) {
    const std::size_t first = first_cost_[customer];
    const std::span<Option> own(options.data() + first, first_cost_[customer + 1] - first);
    const auto order = [&](const Option& a, const Option& b) {
      return costs.compare(customer, places_[a.site], a.cost, places_[b.site], b.cost);
    };
    std::ranges::sort(own, [&](const Option& a, const Option& b) { return order(a, b) < 0; });
    Rank rank = 0;
    for (Rank k = 0; k < own.size(); ++k) {
      if (k > 0 && order(own[k - 1], own[k]) != 0) rank = k;
      lists.reach[own[k].site][own[k].entry] = {customer, rank};
      costs_[first + k] = own[k].cost;
    }
  };
  work.parallel((customers + kCustomersPerTask - 1) / kCustomersPerTask, [&](std::size_t task) {
    const std::size_t last = std::min(customers, (task + 1) * kCustomersPerTask);
    for (std::size_t customer = task * kCustomersPerTask; customer < last; ++customer)
      rank_for(customer);
  });
  work.check();
}

Fixed ListedSolver::effects_of(std::span<const Place> fixed, Work& work) const {
  const travel::Costs& costs = setting_.costs();
  Fixed effects;
  for (const Place& place : fixed) {
    for (const travel::Trip& trip : costs.trips_to(place)) {
      const std::span<const Choice> choices = game_.choices(trip.customer);
      const auto is_nearer = [&](const Choice& choice) {
        // The game may order tied sites otherwise, but the cost of one serves for all of them.
        const double cost = costs_[first_cost_[trip.customer] + choice.rank];
        return costs.compare(trip.customer, places_[choice.site], cost, place, trip.cost) < 0;
      };
      const auto next = std::ranges::partition_point(choices, is_nearer);
      effects.reach.push_back({trip.customer, next == choices.end() ? kTodayRank : next->rank});
    }
  }
  const auto near = [&](double distance) {
    Sites sites;
    for (const Sites& list : setting_.too_near(fixed, places_, distance, work)) {
      sites.insert(sites.end(), list.begin(), list.end());
    }
    return sites;
  };
  effects.bars = near(setting_.min_distance());
  effects.conflicts = near(setting_.problem().spacing);
  return effects;
}

Reply ListedSolver::reply_to_no_plan(int count, Watch& watch) {
  const auto known = replies_to_no_plan_.find(count);
  if (known != replies_to_no_plan_.end()) return known->second;
  Reply reply = best_reply(game_, {}, {}, count, watch);
  if (reply.guarantee == reply.kept) replies_to_no_plan_[count] = reply;
  return reply;
}

std::vector<Chosen> ListedSolver::chosen(const Sites& sites, Firm firm) const {
  const bool has_list = setting_.listed(firm).has_value();
  std::vector<Chosen> all;
  for (const SiteId site : sites) {
    all.push_back({places_[site], has_list ? std::optional(listed_[site]) : std::nullopt});
  }
  return all;
}

Outcome ListedSolver::plan(const Openings& openings, const PlanSearch& search, Watch& watch) {
  Work& work = watch.work();
  work.count("sites", static_cast<std::int64_t>(game_.sites()));
  work.count("pairs", static_cast<std::int64_t>(game_.pairs()));
  work.report("searching for the best plan");
  const Reply unopposed = reply_to_no_plan(openings.rival_opens, watch);

  PlanGoal goal = {.open = openings.open - static_cast<int>(openings.fixed.size()),
                   .rival_opens = openings.rival_opens,
                   .fixed = effects_of(openings.fixed, work)};
  if (search.progress) {
    goal.progress = [&](const Plan& plan) {
      PlanProgress progress = {setting_.market().weight(plan.reply.guarantee),
                               setting_.market().weight(plan.bound),
                               {openings.fixed.begin(), openings.fixed.end()}};
      for (const SiteId site : plan.sites) progress.sites.push_back(places_[site]);
      search.progress(progress);
    };
  }
  const Plan best = search_plan(game_, goal, watch);

  Outcome outcome;
  outcome.plan = chosen(best.sites, Firm::kLeader);
  outcome.reply = chosen(best.reply.sites, Firm::kFollower);
  outcome.without_plan = unopposed.guarantee;
  outcome.without_plan_exact = unopposed.guarantee == unopposed.kept;
  // No plan does worse than opening nothing, which may be the better proof if the time ran out.
  outcome.guarantee = std::max(best.reply.guarantee, unopposed.guarantee);
  outcome.bound = best.bound;
  outcome.leader_allowed = game_.leader_sites().size();
  outcome.follower_allowed = game_.follower_sites().size();
  return outcome;
}

}  // namespace standoff::plan
