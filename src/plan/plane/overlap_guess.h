#pragma once

// Proposes a point where discs overlap heavily, outside some others. It is a quick search over
// squares in doubles that gives up early and proves nothing, for discs that pass through no common
// outlet.

#include <optional>
#include <span>

#include "market/weighted_points.h"

namespace standoff::plan::plane {

struct WeightedDisc {
  Vec2 centre;
  double radius = 0;
  /// 0 for a disc that the point must stay out of.
  Mass mass = 0;
};

/// A point whose discs weigh more than `floor`, if it finds one. Reorders the discs.
[[nodiscard]] std::optional<Vec2> guess_overlap(std::span<WeightedDisc> discs, Mass floor);

}  // namespace standoff::plan::plane
