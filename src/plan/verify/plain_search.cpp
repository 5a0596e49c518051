#include "plan/verify/plain_search.h"

#include <algorithm>

namespace standoff::plan {
namespace {

/// A step looks at one customer or site. A search may take about a second.
constexpr std::int64_t kMostSteps = 200'000'000;
/// What it costs to set up the search for one reply, apart from its customers and sites.
constexpr std::size_t kStepsPerPlan = 2000;

std::vector<Place> allowed(const Setting& setting, Firm firm, Work& work) {
  const auto candidates = setting.candidates(firm).value_or(std::span<const Place>());
  const auto breaches = setting.breaches(candidates, firm, work);
  std::vector<Place> sites;
  for (std::size_t k = 0; k < candidates.size(); ++k) {
    if (!breaches[k]) sites.push_back(candidates[k]);
  }
  return sites;
}

}  // namespace

bool Catchments::would_move(const Place& place, const travel::Trip& trip) const {
  const std::int32_t outlet = outlet_[trip.customer];
  return outlet == kUnserved || costs_->compare(trip.customer, place, trip.cost, *opened_[outlet],
                                                cost_[trip.customer]) < 0;
}

void Catchments::open(const Place& place, std::span<const travel::Trip> trips) {
  for (const travel::Trip& trip : trips) {
    if (!would_move(place, trip)) continue;
    outlet_[trip.customer] = static_cast<std::int32_t>(opened_.size());
    cost_[trip.customer] = trip.cost;
  }
  opened_.push_back(&place);
}

PlainSearch::PlainSearch(const Setting& setting, int rival_opens, Work& work)
    : setting_(setting),
      rival_opens_(rival_opens),
      work_(work),
      leader_sites_(allowed(setting, Firm::kLeader, work)),
      follower_sites_(allowed(setting, Firm::kFollower, work)),
      trips_(follower_sites_.size()),
      conflicts_(setting.too_near(follower_sites_, follower_sites_,
                                  rival_opens > 1 ? setting.problem().spacing : 0, work)) {}

std::size_t PlainSearch::allowed_sites(Firm firm) const {
  return (firm == Firm::kLeader ? leader_sites_ : follower_sites_).size();
}

void PlainSearch::spend(std::size_t steps) {
  steps_left_ -= static_cast<std::int64_t>(steps);
  if (steps_left_ < 0) throw GiveUp();
}

Mass PlainSearch::least_kept(std::span<const Place> plan, Mass enough) {
  work_.check();
  const std::size_t customers = setting_.market().points().size;
  spend(kStepsPerPlan + customers + follower_sites_.size());
  // Every trip beats today's outlet, so only the new ones need comparing.
  Catchments catchments(setting_.costs(), customers);
  for (const Place& place : plan) catchments.open(place);
  const auto is_held = [&](std::uint32_t customer) {
    return setting_.is_own(customer) || catchments.outlets()[customer] != kUnserved;
  };
  Mass held = 0;
  for (std::uint32_t customer = 0; customer < customers; ++customer) {
    if (is_held(customer)) held += setting_.mass(customer);
  }
  if (rival_opens_ == 0) return held;

  std::vector<bool> is_barred(follower_sites_.size());
  for (const auto& near :
       setting_.too_near(plan, follower_sites_, setting_.min_distance(), work_)) {
    for (const std::uint32_t site : near) is_barred[site] = true;
  }
  std::vector<Haul> hauls;
  for (std::uint32_t site = 0; site < follower_sites_.size(); ++site) {
    if (is_barred[site]) continue;
    auto& trips = trips_[site];
    if (!trips) {
      work_.check();
      trips = setting_.costs().trips_to(follower_sites_[site]);
      // They take memory, too.
      spend(4 * trips->size());
    }
    spend(trips->size());
    Haul haul = {site, 0, {}};
    for (const travel::Trip& trip : *trips) {
      if (!is_held(trip.customer) || !catchments.would_move(follower_sites_[site], trip)) continue;
      haul.mass += setting_.mass(trip.customer);
      haul.customers.push_back(trip.customer);
    }
    if (haul.mass > 0) hauls.push_back(std::move(haul));
  }
  std::ranges::stable_sort(hauls, std::greater(), &Haul::mass);
  reply_.clear();
  takers_.assign(customers, 0);
  most_taken_ = 0;
  enough_taken_ = held - std::max<Mass>(enough, 0);
  extend_reply(hauls, 0);
  return held - most_taken_;
}

void PlainSearch::extend_reply(std::span<const Haul> hauls, Mass taken) {
  most_taken_ = std::max(most_taken_, taken);
  const std::size_t left = rival_opens_ - reply_.size();
  for (; !hauls.empty() && most_taken_ < enough_taken_; hauls = hauls.subspan(1)) {
    // The hauls fall in mass, so no reply from here on adds more than the next ones do apart.
    Mass lacking = most_taken_ - taken;
    for (std::size_t k = 0; k < std::min(left, hauls.size()) && lacking >= 0; ++k) {
      lacking -= hauls[k].mass;
    }
    if (lacking >= 0) return;

    const Haul& haul = hauls.front();
    spend(left + 2 * haul.customers.size());
    const auto clashes = [&](std::uint32_t other) {
      return std::ranges::binary_search(conflicts_[haul.site], other);
    };
    if (std::ranges::any_of(reply_, clashes)) continue;
    Mass added = 0;
    for (const std::uint32_t customer : haul.customers) {
      if (takers_[customer]++ == 0) added += setting_.mass(customer);
    }
    reply_.push_back(haul.site);
    if (added > 0) extend_reply(hauls.subspan(1), taken + added);
    reply_.pop_back();
    for (const std::uint32_t customer : haul.customers) --takers_[customer];
  }
}

std::optional<Mass> PlainSearch::guarantee(std::span<const Place> plan) {
  steps_left_ = kMostSteps;
  try {
    return least_kept(plan, 0);
  } catch (const GiveUp&) {
    return std::nullopt;
  }
}

bool PlainSearch::extend_plan(std::vector<Place>& plan, std::span<const Place> sites, int count,
                              Mass bound) {
  if (least_kept(plan, bound) > bound) return true;
  for (; count > 0 && !sites.empty(); sites = sites.subspan(1)) {
    if (!setting_.too_near(sites.first(1), plan, setting_.problem().spacing, work_)[0].empty())
      continue;
    plan.push_back(sites.front());
    if (extend_plan(plan, sites.subspan(1), count - 1, bound)) return true;
    plan.pop_back();
  }
  return false;
}

std::optional<bool> PlainSearch::can_beat(Mass bound, const Openings& openings) {
  const int count = openings.open - static_cast<int>(openings.fixed.size());
  // Gives up at once where the plans alone are too many.
  auto steps = static_cast<double>(kStepsPerPlan + setting_.market().points().size);
  const auto sites = static_cast<double>(leader_sites_.size());
  for (int k = 0; k < count && 2 * k < sites; ++k) steps *= (sites - k) / (k + 1);
  if (steps > kMostSteps) return std::nullopt;

  steps_left_ = kMostSteps;
  std::vector<Place> plan(openings.fixed.begin(), openings.fixed.end());
  try {
    return extend_plan(plan, leader_sites_, count, bound);
  } catch (const GiveUp&) {
    return std::nullopt;
  }
}

}  // namespace standoff::plan
