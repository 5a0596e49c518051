#pragma once

// The choice rule: each customer uses the nearest outlet, and ties go to the leader. The search for
// a plan sees the rule only through this class, and needs only that the leader's mass against a
// fixed reply is monotone and submodular in its sites.

#include <vector>

#include "plan/coverage.h"
#include "plan/mixture.h"
#include "plan/pool.h"

namespace standoff::plan {

/// The market after some of the leader's sites have opened.
class NearestChoice {
 public:
  NearestChoice(const Game& game, const Fixed& fixed);

  /// The open sites, without the fixed ones, in the order of opening.
  [[nodiscard]] const Sites& plan() const { return plan_; }
  /// The leader's mass before any reply.
  [[nodiscard]] Mass held() const { return held_; }

  void open(SiteId site);
  void close_last();

  /// What the follower's sites would take. It is valid until a site opens or closes.
  [[nodiscard]] Coverage replies() const;
  /// What more of the leader's sites would add if nobody followed. It is valid until the next call.
  [[nodiscard]] Coverage additions(const Sites& candidates);

  /// The candidate that brings the leader's outlets forward most in the customers' orders. This is
  /// a greedy step for the p-median of the ranks, and so only a guess at a good site.
  [[nodiscard]] std::optional<SiteId> most_central(const Sites& candidates) const;

  // These three keep a table of gains true. None of the replies in `lanes` may be barred.

  /// Starts a table with these candidates, and fills lane 0.
  void start(GainTable& table, const Sites& candidates);
  /// Fills some lanes other than lane 0.
  void fill(GainTable& table, const Pool& pool, Lanes lanes);
  /// Opens a site.
  void open(SiteId site, GainTable& table, const Pool& pool, Lanes lanes);

  /// What a table sums up, customer by customer. It is valid until the next call.
  [[nodiscard]] const Savings& savings(const GainTable& table, const Pool& pool, Lanes lanes);

  /// About how many steps those have taken. It does not depend on the machine.
  [[nodiscard]] std::int64_t effort() const { return effort_; }

 private:
  struct Step {
    std::uint32_t customer;
    Rank was;
  };
  class Writer;

  void list_savings(std::uint32_t customer, const Pool& pool, Lanes lanes);
  void move(std::uint32_t customer, Rank rank);
  [[nodiscard]] std::vector<Mass> gains_with_no_reply() const;

  const Game& game_;
  Sites plan_;
  Mass held_;
  /// For each customer, the rank of the leader's nearest outlet, or `kNoRank` if it has none.
  std::vector<Rank> lead_;
  /// The same, but with 0 for `kNoRank`: what the follower must beat.
  std::vector<Rank> to_beat_;
  std::vector<Rank> to_win_;
  /// For each site, how many of the leader's bar it.
  std::vector<std::uint32_t> bars_;
  /// Every change of `lead_`, and how many there were before each site of the plan.
  std::vector<Step> steps_;
  std::vector<std::size_t> marks_;
  std::int64_t effort_ = 0;

  // Scratch space, which is all zero between calls.
  std::vector<std::uint32_t> row_of_;
  std::vector<Lanes> saves_by_barring_;
  std::vector<Lanes> lost_in_;
  std::vector<Mass> sums_;
  // More of it, which need not be.
  std::vector<Change> changes_;
  std::vector<std::uint32_t> barring_rows_;
  std::vector<std::uint32_t> threatened_;
  Savings savings_;
};

}  // namespace standoff::plan
