#pragma once

// The follower's problem: the most weight that it can take from a leader at a given site, and in
// which directions (Theorem 1 of the paper). Every solver evaluates its sites with this.

#include <optional>

#include "reply/sweep.h"
#include "standoff/result.h"

namespace standoff {

/// The exact loss of a leader at `site`, and the directions that inflict it, in O(n log n) at
/// worst. Histograms first discard the directions that cannot be best, so little is sorted.
/// The problem must be valid for the site. A loss under its `min_valid_loss` is only a
/// lower bound.
[[nodiscard]] Reply best_reply(const ReducedProblem& problem, const RealVec& site, Work& work,
                               Spans which = Spans::kExtremes);

/// The paper's covering angle CA(x): the open range counter-clockwise from `from` to `to`.
struct Covering {
  RealVec from;
  RealVec to;
  /// The spans that it starts and ends with.
  std::size_t first = 0;
  std::size_t last = 0;
};

/// Empty where it exceeds a half turn, so that the site is a strong centroid, or the loss is 0.
/// Otherwise every better site x' has from·(x' − site) ≥ 0 and to·(x' − site) ≥ 0.
[[nodiscard]] std::optional<Covering> covering_of(const Reply& reply, const RealVec& site,
                                                  const Real& gamma);

/// An integer vector strictly inside the span.
[[nodiscard]] RationalVec direction_within(const Span& span, const RealVec& site,
                                           const Instance& instance);

/// The maximising angles, covering angle and wedge of a reply made with Spans::kAll.
[[nodiscard]] ReplyAngles angles_of(const Reply& reply, const RealVec& site,
                                    const Instance& instance);

}  // namespace standoff
