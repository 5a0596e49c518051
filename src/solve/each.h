#pragma once

// Shares out threads among many independent markets.

#include <functional>
#include <span>

#include "standoff/options.h"

namespace standoff {

using MarketJob = std::function<void(std::size_t, const Options&)>;

/// Calls `job` with each market's position in `sizes`, and the options to solve it with. Small
/// markets run side by side, each on one thread and with no progress of its own. Large ones take
/// turns. Either kind can be cancelled midway.
void for_each_market(std::span<const std::size_t> sizes, const Options& options,
                     const MarketJob& job);

}  // namespace standoff
