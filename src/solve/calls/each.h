#pragma once

#include <functional>
#include <span>

#include "standoff/options.h"

namespace standoff {

/// Calls `job` with each market's position in `sizes`, and the options to solve it with. Small
/// markets run side by side, each on one thread and without hooks. Large ones take turns.
void for_each_market(std::span<const std::size_t> sizes, const Options& options,
                     const std::function<void(std::size_t, const Options&)>& job);

}  // namespace standoff
