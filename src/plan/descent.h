#pragma once

// The depth-first part of the search for a plan: one thread's work on one branch.

#include <memory>
#include <optional>

#include "plan/choice.h"
#include "plan/search.h"

namespace standoff::plan {

/// The plans that have all of the chosen sites, and any others from the candidates.
struct Branch {
  Sites chosen;
  Sites candidates;
  /// None of them guarantees more.
  Mass bound = 0;
  /// Replies that are likely to refute them.
  std::shared_ptr<const std::vector<Sites>> replies;
};

/// What a descent found. It depends on the arguments alone, unless the watch expires.
struct Findings {
  /// The best plan, if one beat the guarantee that was given. Its bound is not set.
  std::optional<Plan> plan;
  /// What is still to be searched.
  std::vector<Branch> rest;
  /// The replies that were of use at the end.
  std::shared_ptr<const std::vector<Sites>> replies;
  std::int64_t nodes = 0;
  std::int64_t mixtures = 0;
  std::int64_t replies_proposed = 0;
  std::int64_t replies_searched = 0;
};

/// The follower's best reply to the open sites. With `refuted_at`, it may instead be any reply that
/// leaves the leader no more than that.
[[nodiscard]] Reply reply_to(const NearestChoice& choice, int count, std::optional<Mass> refuted_at,
                             Watch& watch);

class Descent {
 public:
  Descent(const Game& game, const PlanGoal& goal, Watch& watch);

  /// Looks in `branch` for plans that guarantee more than `to_beat`, for about `effort` steps.
  [[nodiscard]] Findings search(const Branch& branch, Mass to_beat, std::int64_t effort);

 private:
  /// A node on the path from the branch's root.
  struct Level {
    std::unique_ptr<GainTable> table;
    /// The replies that no open site bars, and those of them that the table has yet to learn.
    Lanes allowed = 0;
    Lanes unfilled = 0;
    /// No plan at or below this node guarantees more.
    Mass bound = 0;
    Mixture mixture{};
  };

  void visit(std::size_t depth);
  void descend(std::size_t depth, std::uint32_t row);
  void learn_replies(Level& level);
  void mix(std::size_t depth);
  void judge_plan(std::size_t depth);
  void put_off(const Level& level);
  [[nodiscard]] std::int64_t first_mixture_due() const;
  [[nodiscard]] bool must_pause(std::int64_t effort_before, bool only_for_watch);
  [[nodiscard]] Lanes barred_by(SiteId site) const;
  [[nodiscard]] int sites_left() const { return goal_.open - std::ssize(choice_.plan()); }
  [[nodiscard]] std::int64_t effort() const { return effort_ + choice_.effort(); }

  const Game& game_;
  const PlanGoal& goal_;
  Watch& watch_;
  NearestChoice choice_;
  Pool pool_;
  std::vector<Level> levels_;

  // The state of one call.
  Findings findings_;
  Mass to_beat_ = 0;
  bool is_pausing_ = false;
  std::int64_t effort_ = 0;
  std::int64_t allowance_ = 0;
  std::int64_t pause_at_ = 0;
  std::int64_t look_at_watch_at_ = 0;
};

}  // namespace standoff::plan
