#pragma once

#include "market/market.h"

namespace standoff {

/// About `size` customers drawn in proportion to their weights, so that each stands for the same
/// part of the total and the heavy are never missed. Each keeps its own weight. Deterministic.
[[nodiscard]] CrowdStore draw_sample(const Game& game, std::size_t size, Work& work);

/// The medians of x and of y, ignoring weights.
[[nodiscard]] Vec2 median_point(const Crowd& crowd);

}  // namespace standoff
