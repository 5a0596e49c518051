#pragma once

#include "exact/vec.h"

namespace standoff {

/// The map v → (first·v, second·v) − shift. Its rows must turn counter-clockwise, so that it
/// keeps the order of directions.
struct Affine {
  RealVec first;
  RealVec second;
  RealVec shift;

  [[nodiscard]] RealVec image_of(const RealVec& point) const {
    return RealVec{dot(first, point), dot(second, point)} - shift;
  }
  [[nodiscard]] RealVec original_of(const RealVec& image) const {
    const RealVec moved = image + shift;
    return 1 / cross(first, second) * (moved.y * turned(first) - moved.x * turned(second));
  }
  /// The direction that orders points as `direction` orders their images.
  [[nodiscard]] RealVec original_direction(const RealVec& direction) const {
    return direction.x * first + direction.y * second;
  }
};

}  // namespace standoff
