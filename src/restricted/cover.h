#pragma once

#include <span>

#include "market/allowed.h"
#include "solve/cutting/refute.h"

namespace standoff {

/// A few integer directions whose half-planes together rule out every stretch, from caps that do.
[[nodiscard]] Directions covering_directions(const Market& market, const Game& game,
                                             std::span<const Stretch> stretches,
                                             std::span<const Cap> caps, const Vec2& origin,
                                             Work& work);

}  // namespace standoff
