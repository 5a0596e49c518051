#pragma once

// The vector passes work in doubles, but a leader's site is exact and may hold square roots. This
// is the site rounded for them, with a bound on what the rounding lost.

#include "market/market.h"
#include "reply/trust_region.h"

namespace standoff {

/// A site and γ as the floating-point passes see them, with a bound on how wrong that is.
struct ApproxSite {
  /// The site is near `high + low`. Subtracting them in turn keeps offsets accurate far from 0.
  Vec2 high;
  Vec2 low;
  double gamma = 0;
  /// Bounds the site's error plus γ's.
  double error = 0;
  /// A power of two that brings every offset and γ to 1 or less.
  double scale = 1;

  /// A reach is measured from the segment from site − span to site + span.
  Vec2 span;
  Frame frame;

  ApproxSite(const Instance& instance, const RealVec& site, const Vec2& half_segment = {});

  [[nodiscard]] Vec2 offset(const Vec2& point) const { return (point - high) - low; }
  /// A bound on how far the other's segment gets from this one's.
  [[nodiscard]] double distance_to(const ApproxSite& other) const;
};

}  // namespace standoff
