#pragma once

// The paper's algorithm for the best reply: sort the ends of the customers' arcs, and go once
// round, keeping count of the weight taken. The result is exact, whatever ties there are.

#include <vector>

#include "market/work.h"
#include "reply/arc_order.h"
#include "reply/reduced_problem.h"

namespace standoff {

/// An open range of directions, counter-clockwise, in which the follower takes one set.
struct Span {
  ArcEnd from;
  ArcEnd to;
  /// The pseudo-angle of `from` in [0, kTurn) and the way on to `to`, each within `error_bound`.
  Ticks start = 0;
  Ticks width = 0;
  Ticks error_bound = 0;
  /// Another arc starts exactly at `to`, so any step away from that direction loses more.
  bool pinned = false;

  [[nodiscard]] Ticks middle() const { return start + width / 2; }
  /// Whether the rounded span surely lies in the true one, once 1 / `parts` is cut from each end.
  [[nodiscard]] bool is_sure_without(int parts) const { return width > 2 * parts * error_bound; }
};

/// The most that a follower takes, and where.
struct Reply {
  Mass loss = 0;
  /// Counter-clockwise. Empty if the loss is 0.
  std::vector<Span> spans;
};

enum class Spans {
  kAll,
  /// Symmetric markets have millions. This keeps both sides of every gap of 12° or more.
  kExtremes,
};

/// Sorts the arc ends of each sector exactly and sweeps round them (Theorem 1 of the paper).
/// The problem must be valid for the site. A loss under its `min_valid_loss` is only a
/// lower bound.
[[nodiscard]] Reply sweep(const ReducedProblem& problem, const RealVec& site,
                          const ApproxSite& approx, Spans which, Work& work);

}  // namespace standoff
