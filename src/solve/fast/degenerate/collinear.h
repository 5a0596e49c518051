#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// If the market is on one line: at most four customers with the same least loss, optimal sites,
/// best replies to those, and proofs.
[[nodiscard]] std::optional<CrowdStore> few_for_line(const Game& game, Work& work);

}  // namespace standoff
