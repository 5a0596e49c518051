#pragma once

// Picks single sites from a region, to be tried exactly as plans. The rules may not allow them, and
// they may lie a little outside it: they only propose.

#include "plan/plane/regions.h"

namespace standoff::plan::plane {

/// A site with few digits.
[[nodiscard]] Chosen sample_of(const Regions& regions, const Region& region);

/// A site near the region. `offset` is in units of its half side.
[[nodiscard]] Chosen sample_near(const Regions& regions, const Region& region, const Vec2& offset);

/// At R = 0 the best sites may form a segment or a point. One follower next to a site cannot take
/// two customers that the site is exactly between, or one that it is at, and a listed site takes
/// nobody from a leader who stands on it. These are such sites in or near a very small region.
[[nodiscard]] NewSites degenerate_samples(const Regions& regions, const Region& region);

}  // namespace standoff::plan::plane
