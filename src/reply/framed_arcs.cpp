#include "reply/framed_arcs.h"

#include <algorithm>

#include "reply/arc_pass.h"

namespace standoff {

void framed_arc_angles(const WeightedPoints& block, const ApproxSite& approx, double* start,
                       double* end) {
  const Vec<Ball> site = {exact_sum(approx.high.x, approx.low.x),
                          exact_sum(approx.high.y, approx.low.y)};
  const Vec<Ball> axis = vec_cast<Ball>(approx.frame.axis);
  const double g = approx.gamma * approx.scale;
  const double shrink = approx.frame.shrink;
  for (std::size_t i = 0; i < block.size; ++i) {
    const Vec<Ball> offset = vec_cast<Ball>(block.at(i)) - site;
    const Ball along = dot(axis, offset);
    const Ball across = cross(axis, offset);
    const Vec2 p = approx.scale * Vec2{along.high, across.high};
    const double error =
        approx.scale * (approx.error + along.radius + across.radius) + kNoUnderflow;
    const double x = std::abs(p.x);
    const double y = std::abs(p.y);
    const double tangent = std::sqrt(std::max(dot(p, p) - g * g, 0.0));
    if (!(tangent > kClearance * (roundings(8) * (x + y) + error))) {
      start[i] = std::sqrt(dot(p, p)) < g * (1 - roundings(128)) - error ? kNoArc : kUndecidedArc;
      continue;
    }
    // Bounds on the error of the tangent, and of both parts of an end together.
    const double slip = (x + y) * (roundings(8) * (x + y) + 2 * error) / tangent;
    const double error_bound = roundings(8) * g * (x + shrink * y) +
                               (roundings(8) * tangent + slip) * (y + shrink * x) +
                               4 * (x + y) * error;
    bool is_clear = true;
    const auto angle = [&](double side) {
      const Vec2 d = g * p + side * tangent * turned(p);
      is_clear =
          is_clear && error_bound < kAngleError / 4 * (std::abs(d.x) + shrink * std::abs(d.y));
      return pseudo_angle(Vec2{d.x, shrink * d.y});
    };
    start[i] = angle(-1);
    end[i] = angle(1);
    if (!is_clear) start[i] = kUndecidedArc;
  }
}

}  // namespace standoff
