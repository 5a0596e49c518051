#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// Far fewer customers with the same least loss, optimal sites, best replies to those, and proofs.
/// That is for a market with few distinct positions, or all on one line. Empty for any other.
[[nodiscard]] std::optional<CrowdStore> simplified(const Game& game, Work& work);

}  // namespace standoff
