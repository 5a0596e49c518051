#pragma once

// A best reply is a range of directions. This picks an actual site for the follower in it.

#include "market/market.h"
#include "reply/sweep.h"

namespace standoff {

/// A site at least R from the leader that takes exactly `reply.loss`. It has few digits and is
/// close to R away, and has formulas only if no printable site was found.
/// `reply` is the leader's, and `problem` is valid for the leader.
[[nodiscard]] Site place_follower(const Market& market, const ReducedProblem& problem,
                                  const RealVec& leader, const Reply& reply, Work& work);

/// The same where the follower takes `loss` in all directions counter-clockwise from `from` to
/// `to`.
[[nodiscard]] Site place_follower_between(const Market& market, const ReducedProblem& problem,
                                          const RealVec& leader, const RealVec& from,
                                          const RealVec& to, Mass loss, Work& work);

}  // namespace standoff
