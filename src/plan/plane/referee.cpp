#include "plan/plane/referee.h"

#include "market/distance.h"
#include "plan/plane/cover.h"

namespace standoff::plan::plane {
namespace {

/// Tuned: with this few customers, a proof costs little more than the guess before it.
constexpr std::size_t kFewCustomers = 100;

std::vector<chain::Anchor> anchors_of(const Setting& setting, std::span<const Place> fixed) {
  std::vector<chain::Anchor> anchors;
  for (const std::span<const Place> places : {std::span(setting.outlets()), fixed}) {
    for (const Place& place : places)
      anchors.emplace_back(travel::position_of(setting.market(), place));
  }
  return anchors;
}

}  // namespace

Referee::Referee(const Setting& setting, std::span<const Place> fixed, Work& work)
    : anchors_(anchors_of(setting, fixed)),
      outlets_(anchors_),
      discs_(merge_repeats(setting.market().points()).points(), outlets_,
             checked_travel(setting.market(), setting.problem().travel.limit), work),
      leader_(setting, Firm::kLeader, fixed),
      follower_(setting, Firm::kFollower, fixed),
      board_{discs_, {}, 0, leader_, follower_} {
  const auto is_own = [&](std::size_t k) {
    return k < setting.problem().own.size() || k >= setting.outlets().size();
  };
  for (std::size_t k = 0; k < anchors_.size(); ++k) {
    if (is_own(k)) own_outlets_.push_back(anchors_[k]);
  }
  for (std::size_t outlet = 0; outlet < outlets_.size() && !own_outlets_.empty(); ++outlet) {
    board_.is_own_outlet.push_back(is_own(outlets_.listed(outlet)));
    if (board_.is_own_outlet.back()) board_.today += discs_.mass_at_outlet(outlet);
  }
  for (std::size_t i = 0; i < discs_.all().size(); ++i) {
    const chain::Disc disc = discs_.all()[i];
    if (!board_.is_own(disc)) continue;
    own_customers_.add(disc.centre, disc.mass);
    board_.today += disc.mass;
  }
}

Trial Referee::judge(const NewSites& plan, const Goal& goal, Watch& watch) {
  watch.work().count("plans_judged");
  std::vector<chain::Anchor> outlets = own_outlets_;
  PointStore customers = own_customers_;
  Mass held = board_.today;
  std::vector<bool> is_won(discs_.all().size());
  Territory::Exclusion exclusion(follower_);
  for (const Chosen& site : plan) {
    const chain::Anchor& anchor = outlets.emplace_back(leader_.anchor(site.place));
    exclusion.add(anchor, follower_.min_distance());
    if (customers.size() == is_won.size()) continue;  // Everyone is held already.
    const std::vector<std::uint32_t> rows = discs_.rows_holding(anchor);
    customers.reserve(customers.size() + rows.size());
    for (const std::uint32_t row : rows) {
      if (is_won[row]) continue;
      const chain::Disc disc = discs_.all()[row];
      if (board_.is_own(disc)) continue;
      is_won[row] = true;
      customers.add(disc.centre, disc.mass);
      held += disc.mass;
    }
  }
  if (goal.replies == 0 || customers.size() == 0) return {plan, {}, held, held};

  const chain::Outlets nearest(outlets);
  const chain::Discs exposed(customers.points(), nearest, {}, watch.work());
  CoverGoal cover_goal = {.count = goal.replies,
                          .needs_proof = goal.needs_proof || customers.size() <= kFewCustomers,
                          .is_for_print = goal.is_for_print};
  if (goal.to_beat >= 0) cover_goal.enough = held - goal.to_beat;
  DiscCover reply = cover_discs(exposed, follower_, cover_goal, watch);
  return {plan, std::move(reply.sites), held - reply.taken, held - reply.bound,
          reply.taken < reply.bound && watch.expired()};
}

Trial Referee::for_print(Trial trial, int replies, Watch& watch) {
  const auto is_printable = [&](const Chosen& site) {
    const Point at = site.place.at.value_or(Point{});
    return site.listed || follower_.digits().allow({at.x, at.y, {}, 0, site.place.exact});
  };
  if (std::ranges::all_of(trial.reply, is_printable)) return trial;
  Trial again = judge(trial.plan, {replies, trial.kept, true, true}, watch);
  again.guarantee = std::max(again.guarantee, trial.guarantee);
  again.ran_out = again.ran_out || trial.ran_out;
  return again;
}

}  // namespace standoff::plan::plane
