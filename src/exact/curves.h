#pragma once

#include <vector>

#include "exact/vec.h"

namespace standoff {

/// The points with normal·x = offset.
struct Line {
  RealVec normal;
  Real offset;
};

struct Circle {
  RealVec centre;
  Real radius;
};

// The common points of two curves. Curves that coincide give none.
[[nodiscard]] std::vector<RealVec> crossings(const Line& a, const Line& b);
[[nodiscard]] std::vector<RealVec> crossings(const Line& line, const Circle& circle);
[[nodiscard]] std::vector<RealVec> crossings(const Circle& circle, const Line& line);
[[nodiscard]] std::vector<RealVec> crossings(const Circle& a, const Circle& b);

}  // namespace standoff
