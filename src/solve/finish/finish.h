#pragma once

// Turns an exact optimum into a Result: a site with few digits, its slack, a follower and the
// proof.

#include "market/market.h"
#include "solve/cutting/search.h"

namespace standoff {

/// Notes what the printed site keeps, if printing has moved it.
void weigh_when_rounded(Leader& leader, const Market& market, const ReductionStack& stack,
                        Work& work);

/// The totals, the leader exactly at `site` with no slack yet, and the follower's best reply.
[[nodiscard]] Result result_at(const Market& market, double min_distance,
                               const ReductionStack& stack, const RealVec& site, const Reply& reply,
                               Work& work);

/// The whole result of `respond`, for a leader exactly at `site`.
[[nodiscard]] Result respond_at(const Market& market, double min_distance, const RealVec& site,
                                Work& work);

/// The result for a proven optimum, with the leader moved to a printable site well inside the
/// optimal region where there is one.
[[nodiscard]] Result finish(const Market& market, double min_distance, const ReductionStack& stack,
                            const Optimum& optimum, Work& work);

/// For a site that a method has found to be optimal: builds the proof and finishes.
/// Throws InternalError if it does not lose `loss`, or a better site turns up.
[[nodiscard]] Result certify(const Market& market, double min_distance, const RealVec& site,
                             Mass loss, Work& work);

}  // namespace standoff
