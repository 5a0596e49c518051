#pragma once

// A cut is made from a set of customers that a follower takes all at once. This collects such a
// set, listing only the members who can be corners of its convex hull.

#include <vector>

#include "reply/sweep.h"
#include "solve/cutting/cone_cut.h"

namespace standoff {

/// A set of customers that the follower takes in one direction, as far as cone cuts need to know
/// it.
struct CapturedSet {
  Mass mass = 0;
  /// The closed cone from `first` to `last` holds the direction. For each d in the cone, no member
  /// of the set has a lower d·v than all of `points`.
  Ticks first = 0;
  Ticks last = 0;
  std::vector<Vec2> points;
};

/// The furthest of those whom the follower takes in `span`, to a weight of `level` or a little
/// more.
[[nodiscard]] CapturedSet captured_in(const ReducedProblem& problem, const RealVec& site,
                                      const ApproxSite& approx, const Span& span, Mass level,
                                      Rigour rigour);

}  // namespace standoff
