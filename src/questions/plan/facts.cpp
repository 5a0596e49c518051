// A plan in words that a planner can hand to a manager.

#include <algorithm>

#include "questions/plan/plan.h"
#include "report/summary.h"

namespace standoff::questions {
namespace {

using namespace report;

std::string share_of(const Weight& weight, const PlanResult& result) {
  return share_text(weight.value() / result.total_weight.value());
}

std::string amount_of(const Weight& weight, const PlanResult& result) {
  return amount_text(weight, weight.value() / result.total_weight.value());
}

/// Such as " (CVS)", where all the outlets have one brand.
std::string brand_text(const PlaceList& outlets) {
  const auto is_first = [&](const std::string& brand) {
    return brand_key(brand) == brand_key(outlets.brands[0]);
  };
  return !outlets.brands.empty() && std::ranges::all_of(outlets.brands, is_first)
             ? " of " + io::quoted(outlets.brands[0])
             : "";
}

std::string choice_text(const FoundPlan& plan, Side firm) {
  if (const PlaceList* list = plan.setup.list_of(firm))
    return "among " + io::counted(std::ssize(list->places), "site");
  const Journeys& journeys = plan.setup.journeys;
  if (journeys.costs) return "among " + io::counted(std::ssize(journeys.costs->ids), "site");
  return journeys.roads ? "at any junction" : "anywhere";
}

std::string openings_text(const FoundPlan& plan) {
  const auto [open, rival_opens, fixed] = plan.openings;
  std::string text =
      open == 0 ? "you open none"
      : open == std::ssize(fixed)
          ? "you open the " + io::counted(open, "site") + " given"
          : fmt::format("you open up to {} {}{}", open, choice_text(plan, Side::kLeader),
                        fixed.empty() ? "" : fmt::format(", {} of them given", fixed.size()));
  if (rival_opens == 0) return text + ", and the rival none";
  const std::string choice = choice_text(plan, Side::kFollower);
  return text + fmt::format(", then the rival up to {}{}", rival_opens,
                            text.ends_with(choice) && !plan.setup.rival_sites ? "" : " " + choice);
}

std::string rules_text(const FoundPlan& plan) {
  const Setup& setup = plan.setup;
  std::string text;
  const auto add = [&](double distance, std::string_view from) {
    text += fmt::format("{} {} from {}", text.empty() ? "new sites keep" : " and",
                        distance_text(distance, plan.market.plane, kAllDigits), from);
  };
  if (plan.result.min_distance > 0) add(plan.result.min_distance, "the other firm");
  if (setup.spacing > 0) add(setup.spacing, "their own firm");
  if (const auto avoided = std::ssize(setup.avoid_points) + std::ssize(setup.avoid_polygons);
      avoided > 0) {
    add(setup.avoid_distance, io::counted(avoided, "place") + " to avoid");
  }
  if (setup.within) text += text.empty() ? "new sites lie in the zone" : ", and lie in the zone";
  return text.empty() ? "new sites may be as close to other outlets as they like" : text;
}

std::string plan_headline(const FoundPlan& plan) {
  const PlanResult& result = plan.result;
  const auto opened = std::ssize(result.leader.sites);
  const std::string outcome = fmt::format(
      "sure of {} of the market ({}), against {} today.", share_of(result.guarantee, result),
      weight_text(result.guarantee), share_of(result.today, result));
  if (opened > std::ssize(plan.openings.fixed))
    return fmt::format("Open {} to be {}", io::counted(opened, "site"), outcome);
  if (opened > 0)
    return fmt::format("With your {} you are {}", io::counted(opened, "new site"), outcome);
  if (plan.openings.open == 0) return "With no new site you are " + outcome;
  if (result.leader.allowed_sites == 0)
    return "No site is allowed, so the plan opens nothing. You are " + outcome;
  return fmt::format(
      "No new site {}, so the plan opens nothing. You are {}",
      result.status == PlanStatus::kOptimal ? "would gain anything" : "was found to gain anything",
      outcome);
}

std::string proven_text(const FoundPlan& plan) {
  const PlanResult& result = plan.result;
  const bool replies = plan.openings.rival_opens > 0;
  if (result.status != PlanStatus::kOptimal) {
    return fmt::format("this plan is sure of {}, and no plan of more than {}",
                       weight_text(result.guarantee), weight_text(result.bound));
  }
  if (plan.openings.open == std::ssize(plan.openings.fixed))
    return replies ? "no reply leaves you less" : "these weights are exact";
  return fmt::format("{}no plan{} is sure of more", replies ? "no reply leaves you less, and " : "",
                     plan.openings.fixed.empty() ? "" : " with the given sites");
}

std::string place_text(const FoundPlan& plan, Side firm, const PlanSite& site) {
  const auto [list, k] = plan.listing(firm, site);
  std::string text = list != nullptr && k < list->rows.size() ? list->text("site", k) : "";
  if (list == nullptr && site.key && plan.setup.journeys.costs)
    text = io::quoted(plan.setup.journeys.costs->ids[*site.key]);
  if (plan.position(firm, site))
    text += (text.empty() ? "" : " at ") + site_text(site, plan.market.plane);
  return text + (site.fixed ? " (given)" : "");
}

std::string site_tables(const FoundPlan& plan) {
  std::vector<TextRow> yours = {{"", "Wins", "From you", "From rivals", "Unserved today", "Where"}};
  for (const PlanSite& site : plan.result.leader.sites) {
    yours.push_back({std::to_string(yours.size()), weight_text(site.weight),
                     weight_text(site.from_own), weight_text(site.from_rivals),
                     weight_text(site.from_unserved), place_text(plan, Side::kLeader, site)});
  }
  std::vector<TextRow> theirs = {{"", "Takes from you", "Where"}};
  for (const PlanSite& site : plan.result.follower.sites) {
    theirs.push_back({std::to_string(theirs.size()), weight_text(site.weight),
                      place_text(plan, Side::kFollower, site)});
  }
  return (yours.size() > 1
              ? "\nYour new sites after the reply, and whose their customers are today:\n" +
                    table_lines(yours, "rrrrrl")
              : "") +
         (theirs.size() > 1 ? "\nThe rival's reply:\n" + table_lines(theirs, "rrl") : "");
}

}  // namespace

void describe_plan(Answer& answer, const FoundPlan& plan) {
  const PlanResult& result = plan.result;
  const auto& [own, rivals] = plan.setup.outlets;
  answer.headline = plan_headline(plan);
  answer.facts = {
      market_fact(result, plan.market),
      {"Outlets",
       own.size() + rivals.size() == 0
           ? "there are no outlets yet"
           : fmt::format("you have {}{}, and the rivals {}{}",
                         io::counted(std::ssize(own.places), "outlet"), brand_text(own),
                         io::grouped(std::to_string(rivals.size())), brand_text(rivals)),
       true},
      {"Openings", openings_text(plan), true},
      {"Rules", rules_text(plan), true},
      plan.setup.journeys.fact(plan.market.plane),
      {"Today", amount_of(result.today, result)},
      {"After plan", amount_of(result.before_reply, result)}};
  if (plan.openings.rival_opens > 0) {
    answer.facts.push_back(
        {"After reply",
         amount_text(result.leader.weight, result.leader.share) +
             (result.follower.weight.units > 0
                  ? ": the rival takes " + weight_text(result.follower.weight)
              : result.guarantee == result.leader.weight ? ": no reply takes anything"
                                                         : "")});
    answer.facts.push_back({"Do nothing", fmt::format("{}{}, if only the rival opens",
                                                      result.without_plan_exact ? "" : "at least ",
                                                      amount_of(result.without_plan, result))});
  }
  answer.facts.push_back({"Proven", proven_text(plan)});
  answer.details = site_tables(plan);
  if (result.status != PlanStatus::kOptimal) {
    answer.warnings.emplace_back(
        result.status == PlanStatus::kTimeLimit
            ? "The search was stopped before it proved this plan best. A longer --time-limit may "
              "close the gap."
            : "This plan is not proven best: the method can narrow the gap no further.");
  }
  if (std::ranges::any_of(result.leader.sites, &Site::rounded) ||
      std::ranges::any_of(result.follower.sites, &Site::rounded)) {
    answer.warnings.emplace_back(
        "Warning: a site marked \"about\" has no room for a printable position. --json gives the "
        "exact one.");
  }
}

}  // namespace standoff::questions
