#pragma once

// A market on one line is a problem in one dimension, which weighted quantiles decide.

#include <optional>

#include "market/market.h"

namespace standoff {

/// If the market is on one line: at most four customers with the same least loss, optimal sites,
/// best replies to those, and proofs.
[[nodiscard]] std::optional<PointStore> few_for_line(const Instance& instance, Work& work);

}  // namespace standoff
