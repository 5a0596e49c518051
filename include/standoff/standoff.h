#pragma once

// The calls share no state, so any number of threads may make them at once.
// Each throws InputError for unusable input and Cancelled when asked to stop.

#include <cstdint>
#include <vector>

#include "standoff/errors.h"
#include "standoff/market.h"
#include "standoff/options.h"
#include "standoff/result.h"

namespace standoff {

/// A site that loses the least weight to the follower's best reply, with a proof.
[[nodiscard]] Result solve(const Customers& customers, const Options& options = {});

/// The follower's best reply to a leader at `leader`.
[[nodiscard]] Result respond(const Customers& customers, Point leader, const Options& options = {});

/// Checks a result of `solve` or `respond` exactly. R is the result's, not that of `options`.
[[nodiscard]] Verdict verify(const Customers& customers, const Result& result,
                             const Options& options = {});

/// For each customer, 1 if it is strictly nearer to `follower` than to `leader`, else 0.
[[nodiscard]] std::vector<std::uint8_t> follower_wins(const Customers& customers,
                                                      const Site& leader, const Site& follower);

}  // namespace standoff
