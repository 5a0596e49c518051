#pragma once

// The set of leader's sites for which a reduction is valid. Its radius is called the reach. It is a
// disc, unless the loss has a long valley or the market is thin.

#include <algorithm>

#include "market/frame.h"

namespace standoff {

/// The sites within `radius` of the segment from -span to span: a disc, or a stadium.
struct TrustRegion {
  double radius = 0;
  Vec2 span;

  TrustRegion(double disc_radius, const Vec2& half_segment = {})  // Implicit, as most are discs.
      : radius(disc_radius), span(half_segment) {}
  /// One that is nearly a square in the frame, with this half side. A disc in a plain frame.
  TrustRegion(double half_side, const Frame& frame)
      : radius(half_side), span((half_side / frame.shrink - half_side) * frame.axis) {}

  /// The one with the axes of the ellipse a cos t + b sin t.
  [[nodiscard]] static TrustRegion of_ellipse(const Vec2& a, const Vec2& b) {
    const double t = std::atan2(2 * dot(a, b), dot(a, a) - dot(b, b)) / 2;
    const Vec2 major = std::cos(t) * a + std::sin(t) * b;
    const double minor = std::abs(cross(a, b)) / length(major);
    return {minor, (1 - minor / length(major)) * major};
  }

  [[nodiscard]] Vec2 axis() const { return span == Vec2{} ? Vec2{1, 0} : unit(span); }
  /// Rounded.
  [[nodiscard]] double distance_to_segment(const Vec2& point) const {
    if (span == Vec2{}) return length(point);
    return length(point - std::clamp(dot(point, axis()) / length(span), -1.0, 1.0) * span);
  }
  /// The side of a square of about its area.
  [[nodiscard]] double size() const { return std::sqrt(radius) * std::sqrt(radius + length(span)); }
  friend TrustRegion operator*(double factor, const TrustRegion& reach) {
    return {factor * reach.radius, factor * reach.span};
  }
};

}  // namespace standoff
