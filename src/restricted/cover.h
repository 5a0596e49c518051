#pragma once

// Builds the proof that no allowed site is better than the one found.

#include <span>

#include "market/allowed.h"
#include "solve/cutting/refute.h"

namespace standoff {

/// A few integer directions whose half-planes together rule out every segment, from cone cuts that
/// do.
[[nodiscard]] Directions covering_directions(const Market& market, const Instance& instance,
                                             std::span<const Segment> segments,
                                             std::span<const ConeCut> cones, const Vec2& origin,
                                             Work& work);

}  // namespace standoff
