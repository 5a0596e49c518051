#include "plan/plane/solver.h"

#include "market/allowed.h"

#include "standoff/standoff.h"

namespace standoff::plan::plane {
namespace {

/// Tuned: the part of the time for the reply to no plan, if a plan is wanted too.
constexpr double kPartWithoutPlan = 0.25;

/// The same threads and the same way to cancel, without the many small searches' reports.
Options quiet_options(Work& work) {
  const auto cancelled = [&work] {
    work.check();
    return false;
  };
  return {.threads = static_cast<int>(work.threads()), .cancelled = cancelled};
}

Chosen chosen_at(const Site& site) { return {{Point{site.x, site.y}, {}, site.exact}}; }

}  // namespace

Solver::Solver(const Setting& setting, Work& work) : setting_(setting) {
  if (!is_game_of_solve({})) static_cast<void>(referee(work));
}

Referee& Solver::referee(Work& work) {
  return referee_ ? *referee_ : referee_.emplace(setting_, std::span<const Place>(), work);
}

bool Solver::is_game_of_solve(const Openings& openings) const {
  const PlanProblem& problem = setting_.problem();
  return openings.open == 1 && openings.rival_opens == 1 && openings.fixed.empty() &&
         setting_.outlets().empty() && !setting_.candidates(Firm::kLeader) &&
         !setting_.candidates(Firm::kFollower) && !problem.travel.limit && !problem.within &&
         (problem.avoid_points.empty() || problem.avoid_distance == 0) &&
         problem.avoid_polygons.empty();
}

Outcome Solver::plan(const Openings& openings, const PlanSearch& search, Watch& watch) {
  return is_game_of_solve(openings) ? plan_by_solve(watch)
                                    : plan_by_regions(openings, search, watch);
}

Outcome Solver::plan_by_solve(Watch& watch) {
  Work& work = watch.work();
  work.report("searching for the best plan");
  Options options = quiet_options(work);
  options.min_distance = setting_.min_distance();
  const Result solved = solve(setting_.customers(), options);
  for (const auto& [name, count] : solved.counts) work.count(name.c_str(), count);
  const Mass best = solved.leader.weight.units / setting_.market().weight(1).units;

  Trial trial = {{chosen_at(solved.leader)}, {}, best, best};
  if (solved.follower.weight.units > 0) trial.reply = {chosen_at(solved.follower)};
  const Digits digits = {&setting_.market(), setting_.problem().site_decimals};
  if (!digits.allow(solved.leader) || !digits.allow(solved.follower)) {
    trial.guarantee = -1;
    const Vec2 at = ApproxPlane(setting_.market())({solved.leader.x, solved.leader.y});
    for (const Point& point : digits.lattice_around(at)) {
      if (trial.guarantee == best && trial.kept == best) break;
      Trial other = referee(work).judge({{{point}}}, {.is_for_print = true}, watch);
      if (std::pair(other.guarantee, -other.kept) > std::pair(trial.guarantee, -trial.kept))
        trial = std::move(other);
    }
  }
  Outcome outcome = {trial.plan, trial.reply,      0,  true, trial.guarantee,
                     best,       PlanStatus::kGap, {}, {},   {}};
  if (trial.guarantee == best && trial.kept == best) outcome.proof = solved.proof;
  return outcome;
}

Trial Solver::without_plan(int replies, Watch& watch) {
  const auto known = without_plan_.find(replies);
  if (known != without_plan_.end()) return known->second;
  Trial trial = referee(watch.work()).judge({}, {replies}, watch);
  if (!trial.ran_out) without_plan_[replies] = trial;
  return trial;
}

BoundedTrial Solver::search(const Openings& openings, const Trial& unopposed,
                            const PlanSearch& hooks, Watch& watch) {
  LeaderGoal goal = {openings.open - static_cast<int>(openings.fixed.size()), openings.rival_opens,
                     unopposed};
  if (goal.open == 0) {
    NewSites fixed;
    for (const Place& place : openings.fixed) fixed.push_back({place});
    Trial trial =
        fixed.empty() ? unopposed : referee(watch.work()).judge(fixed, {goal.replies}, watch);
    const Mass bound = trial.kept;
    trial = referee(watch.work()).for_print(trial, goal.replies, watch);
    trial.plan.clear();
    return {trial, bound, trial.ran_out};
  }
  if (hooks.progress) {
    goal.progress = [&](const Trial& best, Mass bound) {
      const Market& market = setting_.market();
      PlanProgress progress = {market.weight(std::max(best.guarantee, unopposed.guarantee)),
                               market.weight(bound),
                               {openings.fixed.begin(), openings.fixed.end()}};
      for (const Chosen& site : best.plan) progress.sites.push_back(site.place);
      hooks.progress(progress);
    };
  }
  if (openings.fixed.empty()) return search_for_leader(referee(watch.work()), goal, watch);
  Referee with_fixed(setting_, openings.fixed, watch.work());
  Watch part(watch.work(), kPartWithoutPlan * watch.seconds_left(),
             [&] { return watch.expired(); });
  goal.start = with_fixed.judge({}, {goal.replies}, part);
  return search_for_leader(with_fixed, goal, watch);
}

Outcome Solver::plan_by_regions(const Openings& openings, const PlanSearch& search, Watch& watch) {
  watch.work().report("searching for the best plan");
  Work quiet(quiet_options(watch.work()));
  const auto part_of_time = [&](double part) {
    return Watch(quiet, part * watch.seconds_left(), [&] { return watch.expired(); });
  };
  Watch first = part_of_time(openings.open == 0 ? 1 : kPartWithoutPlan);
  const Trial unopposed = without_plan(openings.rival_opens, first);
  Watch rest = part_of_time(1);
  const auto [best, bound, ran_out] = this->search(openings, unopposed, search, rest);
  for (const auto& [name, count] : quiet.counts()) watch.work().count(name.c_str(), count);

  const auto allowed = [](Territory& territory) {
    return territory.is_listed() ? std::optional(territory.listed().size()) : std::nullopt;
  };
  return {.plan = best.plan,
          .reply = best.reply,
          .without_plan = unopposed.guarantee,
          .without_plan_exact = unopposed.guarantee == unopposed.kept,
          // No plan does worse than opening nothing.
          .guarantee = std::max(best.guarantee, unopposed.guarantee),
          .bound = bound,
          .shortfall = ran_out ? PlanStatus::kTimeLimit : PlanStatus::kGap,
          .leader_allowed = allowed(referee(quiet).board().leader),
          .follower_allowed = allowed(referee(quiet).board().follower),
          .proof = {}};
}

}  // namespace standoff::plan::plane
