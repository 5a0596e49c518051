#include "plan/setting.h"

#include <fmt/format.h>

#include "market/allowed.h"

namespace standoff {
namespace {

std::string broken_rule_text(std::size_t site, Rule rule, std::size_t other) {
  const auto fault = [&]() -> std::string {
    switch (rule) {
      case Rule::kMinDistance:
        return fmt::format("is less than the minimal distance from rival outlet {}", other + 1);
      case Rule::kSpacing:
        return fmt::format("is less than the spacing from own outlet {}", other + 1);
      case Rule::kSpacingOfFixed:
        return fmt::format("is less than the spacing from fixed site {}", other + 1);
      case Rule::kWithin:
        return "is outside the allowed zone";
      case Rule::kAvoidPoint:
        return fmt::format("is too near to point {} of those to avoid", other + 1);
      case Rule::kAvoidPolygon:
        return fmt::format("is in or too near to polygon {} of those to avoid", other + 1);
    }
    return {};
  };
  return fmt::format("fixed site {} {}; move it, or relax the rule", site + 1, fault());
}

}  // namespace

BrokenRule::BrokenRule(std::size_t fixed_site, Rule broken, std::size_t too_near)
    : InputError(broken_rule_text(fixed_site, broken, too_near)),
      site(fixed_site),
      rule(broken),
      other(too_near) {}

namespace plan {
namespace {

/// The most decimal places that a double can be relied on to print.
constexpr int kMostSiteDecimals = 15;

}  // namespace

void check_counts(const Openings& openings) {
  for (const auto& [count, who] :
       {std::pair{openings.open, "you are"}, std::pair{openings.rival_opens, "the rival is"}}) {
    if (count < 0 || count > kMaxOpen) {
      throw InputError(
          fmt::format("{} to open {} sites; give a number from 0 to {}", who, count, kMaxOpen));
    }
  }
  if (std::ssize(openings.fixed) > openings.open) {
    throw InputError(
        fmt::format("{} sites are fixed, but you are to open only {}; open more, or fix fewer",
                    openings.fixed.size(), openings.open));
  }
}

Setting::Setting(const Customers& customers, const PlanProblem& problem, double min_distance,
                 Work& work)
    : customers_(travel::with_positions(customers, problem.travel, zeros_)),
      market_(customers_, work),
      problem_(problem),
      min_distance_(min_distance + 0.0) {
  travel::check_length(min_distance, "minimal distance");
  travel::check_length(problem.spacing, "spacing");
  travel::check_length(problem.avoid_distance, "distance from what is to be avoided");
  if (const int decimals = problem.site_decimals.value_or(0);
      decimals < 0 || decimals > kMostSiteDecimals) {
    throw InputError(fmt::format("sites are to have {} decimal places; give a number from 0 to {}",
                                 decimals, kMostSiteDecimals));
  }
  if (problem.rival_sites && problem.rival_anywhere) {
    throw InputError(
        "the rival has a list of sites and is to open anywhere; choose one of the two");
  }
  check_places(problem.own, "own outlet");
  check_places(problem.rivals, "rival outlet");
  if (problem.sites) check_places(*problem.sites, "listed site");
  if (problem.rival_sites) check_places(*problem.rival_sites, "rival's listed site");
  if (problem.within) static_cast<void>(segments_of(*problem.within));
  if (!problem.avoid_polygons.empty()) static_cast<void>(segments_of(problem.avoid_polygons));
  if (!problem.avoid_points.empty()) check_points(problem.avoid_points, "place to avoid");
  const bool lacks_list = !listed(Firm::kLeader) || !listed(Firm::kFollower);
  if (lacks_list && problem.travel.table && has_distance_rules()) {
    throw InputError(
        "the rules on distance need positions, which a table of costs does not have; "
        "list the sites of both firms, with their positions");
  }

  outlets_.assign(problem.own.begin(), problem.own.end());
  outlets_.insert(outlets_.end(), problem.rivals.begin(), problem.rivals.end());
  costs_ = travel::make_costs(market_, problem.travel, outlets_, work);
  ruler_ = travel::make_ruler(market_, problem.travel);
  if (lacks_list) every_site_ = costs_->every_site();
  for (std::size_t customer = 0; customer < market_.points().size; ++customer) {
    if (is_own(customer)) today_ += mass(customer);
  }
}

bool Setting::has_distance_rules() const {
  return min_distance_ > 0 || problem_.spacing > 0 || problem_.within ||
         !problem_.avoid_points.empty() || !problem_.avoid_polygons.empty();
}

void Setting::check_places(std::span<const Place> places, std::string_view kind) const {
  travel::check_places(problem_.travel, places, kind, has_distance_rules());
}

std::optional<std::span<const Place>> Setting::listed(Firm firm) const {
  if (firm == Firm::kLeader) return problem_.sites;
  if (problem_.rival_anywhere) return std::nullopt;
  return problem_.rival_sites ? problem_.rival_sites : problem_.sites;
}

std::optional<std::span<const Place>> Setting::candidates(Firm firm) const {
  if (const auto list = listed(firm)) return list;
  if (every_site_) return *every_site_;
  return std::nullopt;
}

std::vector<std::vector<std::uint32_t>> Setting::too_near(std::span<const Place> places,
                                                          std::span<const Place> others,
                                                          double distance, Work& work) const {
  if (distance > 0 && !places.empty() && !others.empty()) {
    return ruler_->too_near(places, others, distance, work);
  }
  return std::vector<std::vector<std::uint32_t>>(places.size());
}

std::vector<std::optional<Breach>> Setting::breaches(std::span<const Place> sites, Firm firm,
                                                     Work& work) const {
  std::vector<std::optional<Breach>> found(sites.size());
  const auto keep_from = [&](std::span<const Place> others, double distance, Rule rule) {
    const auto near = too_near(sites, others, distance, work);
    for (std::size_t k = 0; k < sites.size(); ++k) {
      if (!found[k] && !near[k].empty()) found[k] = {rule, near[k].front()};
    }
  };
  const bool is_leader = firm == Firm::kLeader;
  keep_from(is_leader ? problem_.rivals : problem_.own, min_distance_, Rule::kMinDistance);
  keep_from(is_leader ? problem_.own : problem_.rivals, problem_.spacing, Rule::kSpacing);
  if (const auto& zone = problem_.within) {
    for (std::size_t k = 0; k < sites.size(); ++k) {
      if (found[k] || holder_of(market_, *zone, travel::position_of(market_, sites[k]))) continue;
      found[k] = {Rule::kWithin};
    }
  }
  keep_from(Place::list(problem_.avoid_points), problem_.avoid_distance, Rule::kAvoidPoint);
  if (!problem_.avoid_polygons.empty() && !sites.empty()) {
    const auto near =
        ruler_->too_near(sites, problem_.avoid_polygons, problem_.avoid_distance, work);
    for (std::size_t k = 0; k < sites.size(); ++k) {
      if (const auto polygon = near[k]; polygon && !found[k])
        found[k] = {Rule::kAvoidPolygon, *polygon};
    }
  }
  return found;
}

void Setting::check(const Openings& openings, Work& work) const {
  check_counts(openings);
  check_places(openings.fixed, "fixed site");
  const auto found = breaches(openings.fixed, Firm::kLeader, work);
  const auto near = too_near(openings.fixed, openings.fixed, problem_.spacing, work);
  for (std::size_t k = 0; k < openings.fixed.size(); ++k) {
    if (const auto& breach = found[k]) throw BrokenRule(k, breach->rule, breach->other);
    if (!near[k].empty() && near[k].front() < k) {
      throw BrokenRule(k, Rule::kSpacingOfFixed, near[k].front());
    }
  }
}

}  // namespace plan
}  // namespace standoff
