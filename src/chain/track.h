#pragma once

// The curves that a sweep walks along. Each has a rational parameter, so that the places where it
// crosses a circle or a line are the roots of a quadratic, and can be ordered exactly.

#include <array>

#include "chain/interior.h"

namespace standoff::chain {

/// a t² + b t + c.
struct Quadratic {
  Real a;
  Real b;
  Real c;
};

/// A curve with a rational parameter t, along which each Interior is where a Quadratic is positive.
struct Track {
  enum class Kind {
    kSegment,       ///< origin + t·step.
    kArc,           ///< origin + `spoke` turned by 2 atan t.
    kRim,           ///< The points just inside such an arc.
    kNextToOrigin,  ///< The points next to the origin, in the direction spoke + t·step.
  };

  Kind kind;
  RealVec origin;
  RealVec spoke;
  RealVec step;
  double from;
  double to;

  [[nodiscard]] static Track segment(const RealVec& a, const RealVec& b) {
    return {Kind::kSegment, a, {}, b - a, 0, 1};
  }
  /// The two halves of a circle.
  [[nodiscard]] static std::array<Track, 2> circle(Kind kind, const RealVec& centre,
                                                   const RealVec& spoke) {
    return {{{kind, centre, spoke, turned(spoke), -1, 1},
             {kind, centre, -spoke, -turned(spoke), -1, 1}}};
  }

  /// Its points are limits of sites, not sites.
  [[nodiscard]] bool is_limit() const { return kind == Kind::kRim || kind == Kind::kNextToOrigin; }

  [[nodiscard]] Quadratic along(const Interior& interior) const {
    const Interior local = interior.about(origin);
    if (kind == Kind::kSegment) {
      return {local.round ? -dot(step, step) : 0, dot(local.slope, step), local.constant};
    }
    if (kind == Kind::kNextToOrigin) {
      if (local.constant.sign() != 0) return {0, 0, local.constant};
      return {0, dot(local.slope, step), dot(local.slope, spoke)};
    }
    const Real even = local.round ? local.constant - dot(spoke, spoke) : local.constant;
    const Real odd = dot(local.slope, spoke);
    return {even - odd, 2 * dot(local.slope, step), even + odd};
  }

  [[nodiscard]] RealVec at(const Real& t) const {
    if (kind == Kind::kNextToOrigin) return origin;
    if (kind == Kind::kSegment) return origin + t * step;
    return origin + 1 / (1 + t * t) * ((1 - t * t) * spoke + 2 * t * step);
  }
  /// For a limit: the direction in which the sites lie.
  [[nodiscard]] RealVec inwards(const Real& t) const {
    return kind == Kind::kNextToOrigin ? spoke + t * step : origin - at(t);
  }
};

}  // namespace standoff::chain
