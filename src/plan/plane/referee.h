#pragma once

// Judges one plan exactly: whom the leader holds once it has opened, and how many of them the
// follower's best reply takes. Those customers are discs that reach the leader's nearest outlet, so
// the reply is a coverage problem in which the rivals' outlets and the travel limit play no part.

#include "plan/plane/board.h"
#include "plan/watch.h"

namespace standoff::plan::plane {

class Referee {
 public:
  /// `fixed` are new sites of the leader that count as open already. The setting must outlive this.
  Referee(const Setting& setting, std::span<const Place> fixed, Work& work);
  Referee(const Referee&) = delete;
  Referee& operator=(const Referee&) = delete;

  [[nodiscard]] const Board& board() const { return board_; }

  struct Goal {
    int replies = 1;
    /// It may stop at a reply that leaves this much or less.
    Mass to_beat = -1;
    /// If false, the guarantee may be loose where a proof would be slow.
    bool needs_proof = true;
    /// If false, the reply may have more decimals than are allowed. A search must compare plans so,
    /// or it would favour those to which the best reply is merely hard to print.
    bool is_for_print = false;
  };
  /// The rules must allow the plan.
  [[nodiscard]] Trial judge(const NewSites& plan, const Goal& goal, Watch& watch);
  /// The same trial, with a reply that has no more decimals than are allowed.
  [[nodiscard]] Trial for_print(Trial trial, int replies, Watch& watch);

 private:
  /// The leader's existing outlets, the rivals', and the fixed sites.
  std::vector<chain::Anchor> anchors_;
  chain::Outlets outlets_;
  chain::Discs discs_;
  Territory leader_;
  Territory follower_;
  Board board_;
  std::vector<chain::Anchor> own_outlets_;
  /// The leader's customers today, but for those who stand at an outlet.
  PointStore own_customers_;
};

}  // namespace standoff::plan::plane
