#pragma once

// Tells a thin market from a round one by a few of its customers, and finds its long axis.

#include "market/market.h"

namespace standoff {

/// A line through two customers, with about three quarters of the others between them.
struct Axis {
  Vec2 origin;
  Vec2 end;
  /// About three quarters are within this distance of the line.
  double width = 0;

  [[nodiscard]] double length() const { return standoff::length(end - origin); }
};

[[nodiscard]] Axis axis_of(const WeightedPoints& points);

/// A frame in which the middle of the market, grown by γ, is about round. Plain for most markets.
[[nodiscard]] Frame fitted_frame(const Instance& instance, Work& work);

}  // namespace standoff
