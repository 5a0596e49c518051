// The search for a plan, in rounds. Each round hands some open branches to the threads, and then
// gathers what they found in a fixed order. Effort is counted in steps and not in time, so the
// whole search is the same on any number of threads.

#include "plan/search.h"

#include <algorithm>
#include <map>
#include <mutex>
#include <random>
#include <thread>

#include "plan/descent.h"

namespace standoff::plan {
namespace {

// These are tuned, on the games of bench/plan_bench.cpp.
constexpr std::size_t kBranchesPerRound = 16;
/// A branch's effort starts small, so that good plans spread soon, and grows with each round.
constexpr std::int64_t kFirstEffort = 5'000'000;
constexpr std::int64_t kMostEffort = 30'000'000;
/// From this round on, a round also searches one neighbourhood of the best plan at random, or a few
/// if that plan was found in the last few rounds.
constexpr int kFirstRoundOfNeighbourhoods = 2;
constexpr int kRoundsOfPatience = 4;
constexpr std::size_t kBranchesPerNeighbourhood = 4;
constexpr int kMostSitesMoved = 5;
/// With more open branches than this, the search finishes small ones to save memory.
constexpr std::size_t kMostOpenBranches = 50'000;

/// A pass over fewer pairs than this is made even after the time has run out.
constexpr std::size_t kPairsAtOnce = 1'000'000;

Reply reply_to_plan(NearestChoice& choice, const Sites& plan, int count,
                    std::optional<Mass> refuted_at, Watch& watch) {
  for (const SiteId site : plan) choice.open(site);
  Reply reply = reply_to(choice, count, refuted_at, watch);
  while (!choice.plan().empty()) choice.close_last();
  return reply;
}

class PlanFinder {
 public:
  PlanFinder(const Game& game, const PlanGoal& goal, Watch& watch)
      : game_(game), goal_(goal), watch_(watch), choice_(game, goal.fixed) {
    candidates_ = game.leader_sites();
    drop_candidates(candidates_, goal.fixed.conflicts);
  }

  Plan run() {
    if (goal_.open == 0 || candidates_.empty()) {
      consider({});
      best_.bound = best_.reply.kept;
      return best_;
    }
    start();
    for (std::int64_t effort = kFirstEffort; update_bound() && !watch_.expired();) {
      report();
      run_round(effort);
      effort = std::min(kMostEffort, effort + effort / 4);
    }
    drop_useless_sites();
    return best_;
  }

 private:
  static void drop_candidates(Sites& candidates, Sites dropped) {
    std::ranges::sort(dropped);
    std::erase_if(candidates,
                  [&](SiteId site) { return std::ranges::binary_search(dropped, site); });
  }

  [[nodiscard]] Mass to_beat() const { return std::max(best_.reply.guarantee, goal_.floor); }

  void consider(const Sites& plan) {
    const Reply reply = reply_to_plan(choice_, plan, goal_.rival_opens, {}, watch_);
    if (reply.guarantee > best_.reply.guarantee) best_ = {plan, reply};
  }

  /// Starts from the best plan if nobody followed, which also bounds every guarantee.
  void start() {
    const Coverage coverage = choice_.additions(candidates_);
    Cover cover = propose_cover(coverage, goal_.open);
    // With a follower, any bound will do, and a cover of 0 is enough to end the search.
    const std::optional<Mass> enough =
        goal_.rival_opens > 0 ? std::optional<Mass>(0) : std::nullopt;
    const BoundedCover best = best_cover(coverage, goal_.open, std::move(cover), enough, watch_);
    const Mass bound = choice_.held() + best.bound;
    consider(std::ssize(best.sites) == goal_.open || !enough ? best.sites : central_plan());
    for (const Sites& plan : goal_.starts) consider(plan);
    replies_ = std::make_shared<const std::vector<Sites>>(1, best_.reply.sites);
    open_.emplace(bound, Branch{{}, candidates_, bound, replies_});
    if (goal_.open > 1) polish();
    if (!open_.empty()) open_.begin()->second.replies = replies_;
  }

  /// For markets that a few sites cover whole, where covering says nothing about where to open.
  Sites central_plan() {
    Sites candidates = candidates_;
    do {
      const std::optional<SiteId> site = choice_.most_central(candidates);
      if (!site) break;
      choice_.open(*site);
      drop_candidates(candidates, game_.conflicts(*site));
    } while (std::ssize(choice_.plan()) < goal_.open &&
             (game_.pairs() < kPairsAtOnce || !watch_.expired()));
    Sites plan = choice_.plan();
    while (!choice_.plan().empty()) choice_.close_last();
    return plan;
  }

  /// Moves one site at a time to its best place. A good plan early spares the rounds much work.
  void polish() {
    for (std::size_t settled = 0;
         settled < best_.sites.size() && update_bound() && !watch_.expired();) {
      report();
      Sites kept = best_.sites;
      kept.erase(kept.begin());
      Findings found = descent().search(around(kept), to_beat(), kFirstEffort);
      replies_ = found.replies;
      if (!found.plan) std::rotate(best_.sites.begin(), best_.sites.begin() + 1, best_.sites.end());
      settled = take(found) ? 1 : settled + 1;
    }
  }

  void report() const {
    if (goal_.progress) goal_.progress(best_);
  }

  /// This thread's own.
  Descent& descent() {
    const std::lock_guard lock(descents_mutex_);
    return descents_.try_emplace(std::this_thread::get_id(), game_, goal_, watch_).first->second;
  }

  /// Returns whether the findings have a better plan.
  bool take(Findings& found) {
    Work& work = watch_.work();
    work.count("plan_nodes", found.nodes);
    work.count("mixtures", found.mixtures);
    work.count("replies_proposed", found.replies_proposed);
    work.count("replies_searched", found.replies_searched);
    if (!found.plan || found.plan->reply.guarantee <= best_.reply.guarantee) return false;
    best_ = {std::move(found.plan->sites), std::move(found.plan->reply), best_.bound};
    replies_ = found.replies;
    improved_in_ = rounds_;
    return true;
  }

  /// Returns whether a better plan may exist.
  bool update_bound() {
    open_.erase(open_.begin(), open_.upper_bound(to_beat()));
    best_.bound = open_.empty() ? to_beat() : open_.rbegin()->first;
    return !open_.empty();
  }

  /// The plans that differ from the best one in a few sites, chosen at random.
  Branch neighbourhood() {
    Sites kept = best_.sites;
    const int moved = 1 + static_cast<int>(random_() % std::min(kMostSitesMoved, goal_.open - 1));
    while (std::ssize(kept) > goal_.open - moved)
      kept.erase(kept.begin() + random_() % kept.size());
    return around(kept);
  }

  /// The plans that have these sites.
  Branch around(const Sites& kept) {
    Sites dropped = kept;
    for (const SiteId site : kept) {
      dropped.insert(dropped.end(), game_.conflicts(site).begin(), game_.conflicts(site).end());
    }
    Branch branch = {kept, candidates_, best_.bound, replies_};
    drop_candidates(branch.candidates, std::move(dropped));
    return branch;
  }

  void run_round(std::int64_t effort) {
    std::vector<Branch> branches;
    while (!open_.empty() && branches.size() < kBranchesPerRound) {
      const auto next = open_.size() > kMostOpenBranches ? open_.begin() : std::prev(open_.end());
      branches.push_back(std::move(open_.extract(next).mapped()));
    }
    const std::size_t exhaustive = branches.size();
    if (goal_.open > 2 && rounds_ >= kFirstRoundOfNeighbourhoods) {
      const bool is_improving = rounds_ - improved_in_ < kRoundsOfPatience;
      const std::size_t count =
          exhaustive / (is_improving ? kBranchesPerNeighbourhood : kBranchesPerRound);
      for (std::size_t k = 0; k < count; ++k) branches.push_back(neighbourhood());
    }

    std::vector<Findings> findings(branches.size());
    Work& work = watch_.work();
    work.parallel(branches.size(), [&, floor = to_beat()](std::size_t k) {
      findings[k] = descent().search(branches[k], floor, effort);
    });

    ++rounds_;
    for (std::size_t k = 0; k < findings.size(); ++k) {
      take(findings[k]);
      if (k >= exhaustive) continue;
      for (Branch& rest : findings[k].rest) open_.emplace(rest.bound, std::move(rest));
    }
    work.count("plan_rounds");
  }

  /// More sites never lower a guarantee, so one pass leaves none that could go.
  void drop_useless_sites() {
    std::ranges::sort(best_.sites);
    for (std::size_t k = best_.sites.size(); k-- > 0;) {
      Sites fewer = best_.sites;
      fewer.erase(fewer.begin() + k);
      const Mass guarantee = best_.reply.guarantee;
      const Reply reply = reply_to_plan(choice_, fewer, goal_.rival_opens, guarantee - 1, watch_);
      if (reply.guarantee >= guarantee) best_ = {fewer, reply, best_.bound};
    }
  }

  const Game& game_;
  const PlanGoal& goal_;
  Watch& watch_;
  NearestChoice choice_;
  Sites candidates_;
  Plan best_ = {.sites = {}, .reply = {.sites = {}, .kept = 0, .guarantee = -1}};
  /// Those that were of use where the best plan was found.
  std::shared_ptr<const std::vector<Sites>> replies_;
  /// By their bounds.
  std::multimap<Mass, Branch> open_;
  std::map<std::thread::id, Descent> descents_;
  std::mutex descents_mutex_;
  std::mt19937 random_;
  int rounds_ = 0;
  int improved_in_ = 0;
};

}  // namespace

Reply best_reply(const Game& game, const Fixed& fixed, const Sites& plan, int count, Watch& watch) {
  NearestChoice choice(game, fixed);
  return reply_to_plan(choice, plan, count, {}, watch);
}

Plan search_plan(const Game& game, const PlanGoal& goal, Watch& watch) {
  return PlanFinder(game, goal, watch).run();
}

}  // namespace standoff::plan
