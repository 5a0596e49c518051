#pragma once

// Discs and half-planes in one exact form, so that a sweep treats customers and fences alike.

#include "exact/vec.h"

namespace standoff::chain {

/// An open disc or half-plane: where constant + slope·(y − origin) − [round] |y − origin|² > 0.
struct Interior {
  RealVec origin;
  Real constant;
  RealVec slope;
  bool round = false;

  [[nodiscard]] static Interior disc(const RealVec& centre, const Real& squared_radius) {
    return {centre, squared_radius, {}, true};
  }
  [[nodiscard]] static Interior half_plane(const RealVec& on_edge, const RealVec& inwards) {
    return {on_edge, 0, inwards, false};
  }

  /// The same set, written about another origin. It must come from `disc` or `half_plane`.
  [[nodiscard]] Interior about(const RealVec& point) const {
    const RealVec step = point - origin;
    if (round) return {point, constant - dot(step, step), Real(-2) * step, true};
    return {point, dot(slope, step), slope, false};
  }
  /// 1 inside, 0 on the boundary, -1 outside.
  [[nodiscard]] int sign_at(const RealVec& point) const { return about(point).constant.sign(); }
};

}  // namespace standoff::chain
