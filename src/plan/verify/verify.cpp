// Checks the results of `best_plan` and `market_shares`.

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "market/share.h"
#include "plan/verify/plain_search.h"
#include "proof/plain_loss.h"
#include "proof/verify.h"

namespace standoff {
namespace plan {
namespace {

/// Mean travel is a rounded sum of rounded costs, so it is checked to this part of itself.
constexpr double kMeanTolerance = 1e-9;

void check_weight(const Market& market, const Weight& claimed, Mass mass, std::string_view name) {
  if (claimed == market.weight(mass)) return;
  throw Rejection(fmt::format("{} is given as {}, but is {}", name, claimed.text(),
                              market.weight(mass).text()));
}

void check_outlets(const std::vector<std::int32_t>& claimed, const Catchments& catchments,
                   std::string_view when) {
  if (!claimed.empty() && claimed != catchments.outlets()) {
    throw Rejection(fmt::format("the customers' outlets {} are not the ones that they use", when));
  }
}

/// Opens the existing outlets in turn. `costs` must know of none.
Catchments open_all(const travel::Costs& costs, const Market& market,
                    std::span<const Place> outlets, Work& work) {
  Catchments catchments(costs, market.points().size);
  for (std::size_t k = 0; k < outlets.size(); ++k) {
    work.report("checking today's outlets", static_cast<double>(k) / outlets.size());
    catchments.open(outlets[k]);
  }
  return catchments;
}

bool is_at(const PlanSite& site, const Place& place) {
  return Point{site.x, site.y} == place.at.value_or(Point{}) && site.key == place.key &&
         site.exact.has_value() == place.exact.has_value() &&
         (!site.exact || !place.exact ||
          (site.exact->x == place.exact->x && site.exact->y == place.exact->y));
}

std::string role_of(Firm firm, std::size_t site) {
  return fmt::format("{}'s new site {}", firm == Firm::kLeader ? "leader" : "follower", site + 1);
}

class PlanCheck {
 public:
  PlanCheck(const Setting& setting, const Openings& openings, const PlanResult& result, Work& work,
            Verdict& verdict)
      : setting_(setting),
        market_(setting.market()),
        openings_(openings),
        result_(result),
        work_(work),
        verdict_(verdict) {}

  void run() {
    check_totals(market_, result_);
    plan_ = places_of(Firm::kLeader, result_.leader, openings_.open, openings_.fixed);
    reply_ = places_of(Firm::kFollower, result_.follower, openings_.rival_opens, {});
    check_rules(plan_, Firm::kLeader);
    check_rules(reply_, Firm::kFollower);
    keep_apart(reply_, Firm::kFollower, plan_, Firm::kLeader, setting_.min_distance(),
               "minimal distance");
    verdict_.checked.emplace_back(
        "Every new site is one that its firm may choose, and obeys the rules.");

    const Mass kept = check_weights();
    verdict_.checked.push_back(fmt::format(
        "The leader has {} today and {} after the listed reply, and each new site has its weights.",
        result_.today.text(), result_.leader.weight.text()));

    const Mass guarantee = mass_of(result_.guarantee, "the guarantee");
    const Mass bound = mass_of(result_.bound, "the bound");
    if (guarantee > kept) throw Rejection("the listed reply leaves less than the guarantee");
    if (guarantee > bound) throw Rejection("the bound is less than the guarantee");
    if ((result_.status == PlanStatus::kOptimal) != (kept == guarantee && kept == bound)) {
      throw Rejection(
          fmt::format("the status is {}, which does not fit the weight, guarantee and bound",
                      plan_status_name(result_.status)));
    }
    if (result_.proof) {
      check_proof(guarantee, bound);
    } else {
      search(guarantee, bound);
    }
  }

 private:
  [[nodiscard]] Mass mass_of(const Weight& weight, std::string_view name) const {
    if (const std::optional<Mass> mass = mass_for_weight(market_, weight)) return *mass;
    throw Rejection(fmt::format("{}, {}, is no part of this market", name, weight.text()));
  }

  [[nodiscard]] Place place_of(Firm firm, const PlanSite& site, const std::string& role) const {
    const auto candidates = setting_.candidates(firm);
    if (!candidates) {
      static_cast<void>(checked_position(market_, site, role));
      return {Point{site.x, site.y}, std::nullopt, site.exact};
    }
    for (std::size_t k = 0; k < candidates->size(); ++k) {
      if (site.listed.value_or(k) == k && is_at(site, (*candidates)[k])) return (*candidates)[k];
    }
    throw Rejection(fmt::format("the {} is not the listed site that it is said to be", role));
  }

  [[nodiscard]] std::vector<Place> places_of(Firm firm, const PlanSide& side, int most,
                                             std::span<const Place> fixed) const {
    if (std::ssize(side.sites) > most) {
      throw Rejection(
          fmt::format("there is a {}, but the firm may open only {}", role_of(firm, most), most));
    }
    std::vector<Place> places;
    for (const Place& place : fixed) {
      const std::size_t k = places.size();
      if (k == side.sites.size() || !is_at(side.sites[k], place)) {
        throw Rejection(fmt::format("the {} is not fixed site {}", role_of(firm, k), k + 1));
      }
      places.push_back(place);
    }
    for (std::size_t k = places.size(); k < side.sites.size(); ++k) {
      places.push_back(place_of(firm, side.sites[k], role_of(firm, k)));
    }
    return places;
  }

  void keep_apart(const std::vector<Place>& sites, Firm firm, const std::vector<Place>& others,
                  Firm other_firm, double distance, std::string_view rule) const {
    const auto near = setting_.too_near(sites, others, distance, work_);
    for (std::size_t k = 0; k < sites.size(); ++k) {
      for (const std::size_t other : near[k]) {
        if (firm == other_firm && other == k) continue;
        throw Rejection(fmt::format("the {} is less than the {} from the {}", role_of(firm, k),
                                    rule, role_of(other_firm, other)));
      }
    }
  }

  void check_rules(const std::vector<Place>& sites, Firm firm) const {
    // In the order of `Rule`.
    constexpr std::array kFaults = {
        "is less than the minimal distance from an outlet of the other firm",
        "is less than the spacing from an outlet of its own firm",
        "is less than the spacing from a fixed site",
        "is outside the allowed zone",
        "is too near to a point that it must avoid",
        "is in or too near to a polygon that it must avoid"};
    const auto breaches = setting_.breaches(sites, firm, work_);
    for (std::size_t k = 0; k < sites.size(); ++k) {
      if (const auto& breach = breaches[k]) {
        throw Rejection(fmt::format("the {} {}", role_of(firm, k),
                                    kFaults.at(static_cast<std::size_t>(breach->rule))));
      }
    }
    keep_apart(sites, firm, sites, firm, setting_.problem().spacing, "spacing");
  }

  /// Returns what the leader keeps.
  Mass check_weights() const {
    const auto costs = travel::make_costs(market_, setting_.problem().travel, {}, work_);
    const Catchments today = open_all(*costs, market_, setting_.outlets(), work_);
    Catchments planned = today;
    for (const Place& place : plan_) planned.open(place);
    Catchments after = planned;
    for (const Place& place : reply_) after.open(place);
    check_outlets(result_.outlet_today, today, "today");
    check_outlets(result_.outlet_after, after, "after the reply");

    const auto own = std::ssize(setting_.problem().own);
    const auto first_new = std::ssize(setting_.outlets());
    const auto is_leaders = [&](std::int32_t outlet) {
      return (outlet >= 0 && outlet < own) ||
             (outlet >= first_new && outlet < first_new + std::ssize(plan_));
    };
    const auto leaders_mass = [&](const Catchments& catchments) {
      Mass mass = 0;
      for (std::size_t i = 0; i < today.outlets().size(); ++i) {
        if (is_leaders(catchments.outlets()[i])) mass += setting_.mass(i);
      }
      return mass;
    };
    const Mass kept = leaders_mass(after);
    const Mass before_reply = leaders_mass(planned);
    check_weight(market_, result_.today, leaders_mass(today), "the leader's weight today");
    check_weight(market_, result_.before_reply, before_reply,
                 "the leader's weight before the reply");
    check_winnings(market_, {0, 0, result_.leader.weight, result_.leader.share, {}}, kept,
                   "leader");
    check_winnings(market_, {0, 0, result_.follower.weight, result_.follower.share, {}},
                   before_reply - kept, "follower");

    struct Sums {
      Mass from_plan, from_own, from_rivals, from_unserved;
    };
    std::vector<Sums> sums(plan_.size() + reply_.size());
    for (std::size_t i = 0; i < today.outlets().size(); ++i) {
      if (after.outlets()[i] < first_new) continue;
      Sums& sum = sums[after.outlets()[i] - first_new];
      const std::int32_t was = today.outlets()[i];
      (was == kUnserved ? sum.from_unserved
       : was < own      ? sum.from_own
                        : sum.from_rivals) += setting_.mass(i);
      if (is_leaders(planned.outlets()[i])) sum.from_plan += setting_.mass(i);
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
      const bool is_leader = k < plan_.size();
      const std::size_t index = is_leader ? k : k - plan_.size();
      const PlanSite& site = (is_leader ? result_.leader : result_.follower).sites[index];
      const std::string role = role_of(is_leader ? Firm::kLeader : Firm::kFollower, index);
      check_winnings(market_, site, sums[k].from_plan, role);
      check_weight(market_, site.from_own, sums[k].from_own, "from_own of the " + role);
      check_weight(market_, site.from_rivals, sums[k].from_rivals, "from_rivals of the " + role);
      check_weight(market_, site.from_unserved, sums[k].from_unserved,
                   "from_unserved of the " + role);
    }
    return kept;
  }

  /// The game of `solve`: its proof gives the bound, and a sort by angle the guarantee.
  void check_proof(Mass guarantee, Mass bound) const {
    const PlanProblem& problem = setting_.problem();
    if (openings_.open != 1 || openings_.rival_opens != 1 || plan_.size() != 1 ||
        !setting_.outlets().empty() || setting_.candidates(Firm::kLeader) ||
        setting_.candidates(Firm::kFollower) || problem.travel.limit || problem.within ||
        !problem.avoid_points.empty() || !problem.avoid_polygons.empty()) {
      throw Rejection("there is a proof, but this is not a game of one site against one, anywhere");
    }
    const Instance instance = market_.instance(setting_.min_distance());
    const Mass loss = plain_loss(instance, travel::position_of(market_, plan_[0]), work_);
    if (instance.total - loss < guarantee)
      throw Rejection("some reply leaves less than the guarantee");
    verdict_.checked.emplace_back("No reply leaves less than the guarantee.");
    check_weight(market_, result_.without_plan, 0, "the guarantee without a plan");
    Result single;
    single.min_distance = setting_.min_distance();
    single.proof = result_.proof;
    check_optimum(market_, single, instance.total - bound, work_, verdict_);
  }

  void note(bool is_checked, std::string_view claim, bool is_anywhere) const {
    if (is_checked) {
      verdict_.checked.push_back(fmt::format("A plain search shows that {}.", claim));
    } else {
      verdict_.unchecked.push_back(fmt::format("That {}: {}.", claim,
                                               is_anywhere
                                                   ? "no plain search covers the whole plane"
                                                   : "a plain search would take too long"));
    }
  }

  void search(Mass guarantee, Mass bound) const {
    work_.report("checking the replies");
    PlainSearch plain(setting_, openings_.rival_opens, work_);
    for (const Firm firm : {Firm::kLeader, Firm::kFollower}) {
      const auto claimed =
          (firm == Firm::kLeader ? result_.leader : result_.follower).allowed_sites;
      if (claimed && *claimed != plain.allowed_sites(firm)) {
        throw Rejection(fmt::format("{} sites are said to be allowed, but {} are", *claimed,
                                    plain.allowed_sites(firm)));
      }
    }

    const bool replies_anywhere =
        openings_.rival_opens > 0 && !setting_.candidates(Firm::kFollower);
    const auto least = replies_anywhere ? std::nullopt : plain.guarantee(plan_);
    if (least && *least < guarantee) {
      throw Rejection(fmt::format("some reply leaves {}, which is less than the guarantee",
                                  market_.weight(*least).text()));
    }
    note(least.has_value(), "no reply leaves less than the guarantee", replies_anywhere);

    const Mass claimed = mass_of(result_.without_plan, "the guarantee without a plan");
    if (claimed > setting_.today())
      throw Rejection("the guarantee without a plan exceeds today's weight");
    // With nothing to lose, no search is needed.
    const auto without_plan = setting_.today() == 0 ? std::optional<Mass>(0)
                              : replies_anywhere    ? std::nullopt
                                                    : plain.guarantee({});
    if (without_plan && (result_.without_plan_exact || *without_plan < claimed)) {
      check_weight(market_, result_.without_plan, *without_plan, "the guarantee without a plan");
    }
    note(without_plan.has_value(),
         fmt::format("opening nothing guarantees {}{}",
                     result_.without_plan_exact ? "" : "at least ", result_.without_plan.text()),
         replies_anywhere);

    work_.report("checking the bound");
    const bool is_free = std::ssize(openings_.fixed) < openings_.open;
    const bool is_anywhere = replies_anywhere || (is_free && !setting_.candidates(Firm::kLeader));
    const auto is_beaten = is_anywhere ? std::nullopt : plain.can_beat(bound, openings_);
    if (is_beaten.value_or(false)) throw Rejection("some plan guarantees more than the bound");
    note(is_beaten.has_value(), "no plan guarantees more than the bound", is_anywhere);
  }

  const Setting& setting_;
  const Market& market_;
  const Openings& openings_;
  const PlanResult& result_;
  Work& work_;
  Verdict& verdict_;
  std::vector<Place> plan_;
  std::vector<Place> reply_;
};

void check_shares(const Market& market, const travel::Costs& costs, const Catchments& today,
                  const SharesResult& result) {
  check_outlets(result.outlet_today, today, "today");
  std::vector<Mass> masses(result.outlets.size());
  std::vector<long double> travelled(result.outlets.size());
  Mass unserved = 0;
  for (std::size_t i = 0; i < today.outlets().size(); ++i) {
    const std::int32_t outlet = today.outlets()[i];
    const Mass mass = market.points().mass(i);
    (outlet == kUnserved ? unserved : masses[outlet]) += mass;
    if (outlet != kUnserved)
      travelled[outlet] += static_cast<long double>(mass) * costs.in_user_units(today.cost(i));
  }
  check_weight(market, result.unserved, unserved, "the unserved weight");
  check_winnings(market, {0, 0, result.unserved, result.unserved_share, {}}, unserved,
                 "unserved part");
  for (std::size_t k = 0; k < masses.size(); ++k) {
    const OutletShare& outlet = result.outlets[k];
    const std::string role = fmt::format("outlet in place {}", k + 1);
    check_winnings(market, {0, 0, outlet.weight, outlet.share, {}}, masses[k], role);
    const double mean = masses[k] > 0 ? static_cast<double>(travelled[k] / masses[k]) : 0;
    if (outlet.mean_travel.has_value() != (masses[k] > 0) ||
        !(std::abs(outlet.mean_travel.value_or(0) - mean) <= kMeanTolerance * mean)) {
      throw Rejection(fmt::format("the mean travel to the {} is not that of its customers", role));
    }
  }
}

}  // namespace
}  // namespace plan

Verdict verify(const Customers& customers, const PlanProblem& problem, const Openings& openings,
               const PlanResult& result, const Options& options) {
  plan::check_counts(openings);
  Work work(options);
  if (!(result.min_distance >= 0 && result.min_distance <= kMaxCoordinate)) {
    return {.checked = {}, .reason = fmt::format("{} is not a distance", result.min_distance)};
  }
  const plan::Setting setting(customers, problem, result.min_distance, work);
  setting.check_places(openings.fixed, "fixed site");
  return judge(
      [&](Verdict& verdict) { plan::PlanCheck(setting, openings, result, work, verdict).run(); });
}

Verdict verify(const Customers& customers, std::span<const Place> outlets, const Travel& travel,
               const SharesResult& result, const Options& options) {
  travel::check_places(travel, outlets, "outlet", false);
  Work work(options);
  std::vector<double> zeros;
  const Market market(travel::with_positions(customers, travel, zeros), work);
  const auto costs = travel::make_costs(market, travel, {}, work);
  return judge([&](Verdict& verdict) {
    check_totals(market, result);
    if (result.outlets.size() != outlets.size()) {
      throw Rejection(fmt::format("the result is for {} outlets, but these are {}",
                                  result.outlets.size(), outlets.size()));
    }
    plan::check_shares(market, *costs, plan::open_all(*costs, market, outlets, work), result);
    verdict.checked.push_back(
        fmt::format("Each of the {} outlets has its weight and mean travel, and {} is unserved.",
                    outlets.size(), result.unserved.text()));
  });
}

}  // namespace standoff
