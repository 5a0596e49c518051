#pragma once

#include "exact/vec.h"

namespace standoff {

/// A picture of the plane, shrunk along an axis until a thin market is about round. Estimates are
/// made in it and directions are measured in it. Nothing exact depends on how well it fits.
struct Frame {
  /// Of length 1, but for rounding.
  Vec2 axis = {1, 0};
  /// A power of two from kLeastShrink to 1.
  double shrink = 1;

  static constexpr double kLeastShrink = 0x1p-32;

  [[nodiscard]] bool is_plain() const { return shrink == 1; }

  [[nodiscard]] Vec2 image_of(const Vec2& point) const {
    return {shrink * dot(axis, point), cross(axis, point)};
  }
  [[nodiscard]] Vec2 point_of(const Vec2& image) const {
    return image.x / shrink * axis + image.y * turned(axis);
  }

  /// A direction is the normal of a line, so it is not mapped as a point is.
  template <class Number>
  [[nodiscard]] Vec<Number> image_of_direction(const Vec<Number>& direction) const {
    if (is_plain()) return direction;
    const Vec<Number> along = vec_cast<Number>(axis);
    return {dot(along, direction), shrink * cross(along, direction)};
  }
  template <class Number>
  [[nodiscard]] Vec<Number> direction_of(const Vec<Number>& image) const {
    if (is_plain()) return image;
    const Vec<Number> along = vec_cast<Number>(axis);
    return Number(shrink * image.x) * along + image.y * turned(along);
  }
};

}  // namespace standoff
