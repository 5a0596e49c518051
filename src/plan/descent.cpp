#include "plan/descent.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

namespace standoff::plan {
namespace {

// Effort is counted in steps of about a nanosecond. These say what other work is worth in steps.
constexpr std::int64_t kEffortPerRow = 16;
constexpr std::int64_t kEffortPerReplySite = 8;
constexpr std::int64_t kEffortBetweenLooksAtWatch = 200'000;
/// A node is put off only if it has had this part of the allowance: small ones are cheaper to
/// finish than to start again.
constexpr std::int64_t kLeastPartToPutOff = 4;
/// A branch gets at least this many times the effort of setting it up.
constexpr std::int64_t kLeastEffortPerSetUp = 16;

// These are tuned, on the markets of bench/plan_bench.cpp.
/// With this many sites to open, a node starts with a mixture. With one fewer, it turns to one only
/// once it has taken some effort, and with fewer still never.
constexpr int kSitesForMixture = 7;
constexpr std::int64_t kEffortBeforeMixture = 2'000'000;
/// Between its mixtures, a node spends this many times their effort on its children.
constexpr std::int64_t kEffortBetweenMixtures = 6;
/// A branch with this many sites to open is far from done when it first pauses. It then starts
/// several more children, which lowers the bound sooner and gives the other threads work.
constexpr int kSitesToSpread = 8;
constexpr int kChildrenToSpread = 8;
/// It may overrun by this many allowances to do so.
constexpr std::int64_t kMostOverrun = 2;

}  // namespace

Reply reply_to(const NearestChoice& choice, int count, std::optional<Mass> refuted_at,
               Watch& watch) {
  const Coverage coverage = choice.replies();
  const Mass held = choice.held();
  Cover cover = propose_cover(coverage, count);
  if (refuted_at && held - cover.mass <= *refuted_at) return {cover.sites, held - cover.mass, 0};
  const std::optional<Mass> enough = refuted_at ? std::optional(held - *refuted_at) : std::nullopt;
  const BoundedCover best = best_cover(coverage, count, std::move(cover), enough, watch);
  return {trimmed(coverage, best).sites, held - best.mass, held - best.bound};
}

Descent::Descent(const Game& game, const PlanGoal& goal, Watch& watch)
    : game_(game), goal_(goal), watch_(watch), choice_(game, goal.fixed), pool_(game.sites()) {
  // The table also counts its rows.
  const Mass most = std::max<Mass>(game.total(), game.sites());
  for (int depth = 0; depth <= goal.open; ++depth) {
    levels_.push_back({.table = GainTable::make(most)});
  }
}

Lanes Descent::barred_by(SiteId site) const {
  Lanes lanes = 0;
  for (const SiteId barred : game_.bars(site)) lanes |= pool_.lanes_of(barred);
  return lanes;
}

Findings Descent::search(const Branch& branch, Mass to_beat, std::int64_t effort_allowed) {
  findings_ = {};
  to_beat_ = to_beat;
  is_pausing_ = false;

  Level& root = levels_[0];
  root.allowed = 1;
  root.bound = branch.bound;
  root.mixture = {};
  pool_.clear();
  for (const Sites& reply : *branch.replies) root.allowed |= Lanes{1} << pool_.add(reply);
  for (const SiteId site : branch.chosen) {
    choice_.open(site);
    root.allowed &= ~barred_by(site);
  }
  const std::int64_t before = effort();
  choice_.start(*root.table, branch.candidates);
  choice_.fill(*root.table, pool_, root.allowed & ~Lanes{1});
  root.unfilled = 0;
  allowance_ = std::max(effort_allowed, kLeastEffortPerSetUp * (effort() - before));
  look_at_watch_at_ = effort();
  pause_at_ = effort() + allowance_;
  visit(0);
  while (!choice_.plan().empty()) choice_.close_last();

  findings_.replies = std::make_shared<const std::vector<Sites>>(pool_.replies());
  for (Branch& rest : findings_.rest) rest.replies = findings_.replies;
  return std::move(findings_);
}

void Descent::visit(std::size_t depth) {
  Level& level = levels_[depth];
  ++findings_.nodes;
  const std::int64_t effort_before = effort();
  std::int64_t mixture_due = first_mixture_due();
  int pauses_left = depth == 0 && sites_left() >= kSitesToSpread ? kChildrenToSpread : 1;
  bool has_child = false;
  bool has_mixed = false;
  while (to_beat_ < level.bound) {
    learn_replies(level);
    effort_ += kEffortPerRow * (std::ssize(level.table->sites()) + kLanes / 4);
    const Review review = level.table->review(to_beat_ + 1, sites_left(), level.allowed);
    if (review.refuting != 0) {
      pool_.use(std::countr_zero(review.refuting));
      return;
    }
    // A branch that was put off before it had any child would make no progress.
    const bool goes_on = (depth == 0 && !has_child) ||
                         (pauses_left > 1 && effort() < pause_at_ + kMostOverrun * allowance_);
    if (must_pause(effort_before, goes_on)) {
      put_off(level);
      return;
    }
    if (review.unbeaten == 0) {
      judge_plan(depth);
    } else if (effort() >= mixture_due && !std::exchange(has_mixed, true)) {
      const std::int64_t before = effort();
      mix(depth);
      mixture_due = effort() + kEffortBetweenMixtures * (effort() - before);
    } else {
      has_child = true;
      has_mixed = false;
      pool_.use(review.lane);
      descend(depth, review.row);
      if (is_pausing_ && --pauses_left > 0 && !watch_.expired()) is_pausing_ = false;
    }
  }
}

void Descent::learn_replies(Level& level) {
  if (level.unfilled == 0) return;
  level.mixture.renew(level.unfilled);
  choice_.fill(*level.table, pool_, std::exchange(level.unfilled, 0));
}

std::int64_t Descent::first_mixture_due() const {
  if (sites_left() >= kSitesForMixture) return 0;
  if (sites_left() + 1 == kSitesForMixture) return effort() + kEffortBeforeMixture;
  return std::numeric_limits<std::int64_t>::max();
}

/// Bounds a node by a mixture of replies. If that leaves it open, the pool gets a reply to the plan
/// that the mixture is weakest against.
void Descent::mix(std::size_t depth) {
  Level& level = levels_[depth];
  GainTable& table = *level.table;
  ++findings_.mixtures;
  const Mixture::Finding finding =
      level.mixture.bound(game_, table, choice_.savings(table, pool_, level.allowed), level.allowed,
                          sites_left(), to_beat_ + 1);
  effort_ += finding.effort;
  level.bound = std::min(level.bound, finding.bound);
  each_lane(finding.support, [&](int lane) { pool_.use(lane); });
  if (level.bound <= to_beat_) return;

  const std::size_t size = choice_.plan().size();
  for (const std::uint32_t row : finding.favourites) {
    const SiteId site = table.sites()[row - 1];
    const auto clashes = [&](SiteId other) { return game_.conflict(site, other); };
    if (std::ranges::none_of(choice_.plan(), clashes)) choice_.open(site);
  }
  judge_plan(depth);
  while (choice_.plan().size() > size) choice_.close_last();
  for (const std::uint32_t row : finding.hopeless) table.remove(row);
}

/// Searches the plans with the site in `row`, and then removes it from the candidates.
void Descent::descend(std::size_t depth, std::uint32_t row) {
  Level& parent = levels_[depth];
  Level& child = levels_[depth + 1];
  const SiteId site = parent.table->sites()[row - 1];
  bool has_hope = true;
  if (sites_left() == 1) {
    // The last site needs no gains, and the review has shown that it beats every reply.
    child.table->reset({});
    child.allowed = 0;
  } else {
    has_hope = child.table->inherit(*parent.table, row);
    child.allowed = parent.allowed & ~barred_by(site);
  }
  parent.table->remove(row);
  if (!has_hope) return;

  if (!game_.conflicts(site).empty()) {
    for (std::uint32_t other = child.table->sites().size(); other > 0; --other) {
      if (game_.conflict(site, child.table->sites()[other - 1])) child.table->remove(other);
    }
  }
  child.unfilled = 0;
  child.bound = parent.bound;
  if (sites_left() >= kSitesForMixture) child.mixture = parent.mixture;
  if (sites_left() == 1) {
    choice_.open(site);
    judge_plan(depth);
  } else {
    choice_.open(site, *child.table, pool_, child.allowed);
    visit(depth + 1);
  }
  choice_.close_last();
}

/// Finds a reply that keeps the open sites from beating the best plan, which they may become. The
/// levels down to `depth` will learn it.
void Descent::judge_plan(std::size_t depth) {
  Reply reply = reply_to(choice_, goal_.rival_opens, to_beat_, watch_);
  effort_ += kEffortPerReplySite * (goal_.rival_opens + 1) * std::ssize(game_.follower_sites());
  ++(reply.guarantee == 0 ? findings_.replies_proposed : findings_.replies_searched);
  if (reply.guarantee > to_beat_) {
    to_beat_ = reply.guarantee;
    findings_.plan = {choice_.plan(), reply};
  }
  if (reply.kept > to_beat_) {
    // The watch has expired, and the plan is neither refuted nor proven.
    is_pausing_ = true;
    findings_.rest.push_back(
        {choice_.plan(), {}, std::min(levels_[depth].bound, reply.kept), nullptr});
  }
  const Lanes lane = Lanes{1} << pool_.add(std::move(reply.sites));
  for (Level& level : std::span(levels_).first(depth + 1)) {
    level.allowed |= lane;
    level.unfilled |= lane;
  }
}

bool Descent::must_pause(std::int64_t effort_before, bool only_for_watch) {
  if (effort() >= look_at_watch_at_) {
    look_at_watch_at_ = effort() + kEffortBetweenLooksAtWatch;
    if (watch_.expired()) is_pausing_ = true;
  }
  if (!only_for_watch && effort() > pause_at_ &&
      effort() - effort_before > allowance_ / kLeastPartToPutOff) {
    is_pausing_ = true;
  }
  return is_pausing_;
}

void Descent::put_off(const Level& level) {
  const GainTable& table = *level.table;
  std::vector<Mass> gains(table.sites().size());
  const auto greatest = std::min<std::ptrdiff_t>(sites_left(), std::ssize(gains));
  Mass bound = level.bound;
  for (Lanes rest = level.allowed; rest != 0; rest &= rest - 1) {
    const int lane = std::countr_zero(rest);
    for (std::size_t k = 0; k < gains.size(); ++k) gains[k] = table.at(k + 1, lane);
    std::ranges::partial_sort(gains, gains.begin() + greatest, std::greater());
    Mass sum = table.at(kKeptRow, lane);
    for (const Mass gain : std::span(gains).first(greatest))
      sum += std::min(gain, game_.total() - sum);
    bound = std::min(bound, sum);
  }
  findings_.rest.push_back({choice_.plan(), table.sites(), bound, nullptr});
}

}  // namespace standoff::plan
