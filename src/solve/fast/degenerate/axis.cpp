#include "solve/fast/degenerate/axis.h"

#include <algorithm>

#include "market/sample.h"

namespace standoff {

Axis axis_of(const Crowd& crowd) {
  std::vector<Vec2> points(std::min<std::size_t>(64, crowd.size / 4 + 1));
  for (std::size_t k = 0; k < points.size(); ++k) points[k] = crowd.at(scrambled(k) % crowd.size);
  const auto inner_ends = [&](auto coordinate) {
    std::ranges::sort(points, {}, coordinate);
    return Axis{points[points.size() / 8], points[points.size() - 1 - points.size() / 8]};
  };
  Axis axis = inner_ends(&Vec2::x);
  const Axis upright = inner_ends(&Vec2::y);
  if (upright.end.y - upright.origin.y > axis.end.x - axis.origin.x) axis = upright;
  if (axis.origin == axis.end) return axis;

  const auto offset = [&](const Vec2& to) {
    return vec_cast<Ball>(to) - vec_cast<Ball>(axis.origin);
  };
  std::vector<double> sides(points.size());
  for (std::size_t k = 0; k < points.size(); ++k) {
    sides[k] = std::abs(cross(offset(axis.end), offset(points[k])).high);
  }
  std::ranges::sort(sides);
  axis.width = sides[sides.size() * 3 / 4] / axis.length();
  return axis;
}

Frame fitted_frame(const Game& game, Work& work) {
  constexpr double kWorthShrinking = 1.0 / 8;
  const Axis axis = axis_of(game.crowd);
  const double width = axis.width + game.gamma.to_double();
  if (!(axis.width > 0 && width < kWorthShrinking * axis.length())) return {};

  // A row of towns is thin, but the one that holds the optimum need not be.
  constexpr std::size_t kSize = 256;
  const Vec2 along = unit(axis.end - axis.origin);
  const CrowdStore sample = draw_sample(game, kSize, work);
  std::vector<double> places(kSize);
  for (std::size_t k = 0; k < kSize; ++k)
    places[k] = dot(along, sample.crowd().at(k) - axis.origin);
  std::ranges::sort(places);
  const double eighth = std::min(places[kSize / 2] - places[3 * kSize / 8],
                                 places[5 * kSize / 8] - places[kSize / 2]);
  const double shrink = width / (5 * eighth);
  if (!(shrink < kWorthShrinking)) return {};
  return {along, std::ldexp(1.0, std::ilogb(std::max(shrink, Frame::kLeastShrink)))};
}

}  // namespace standoff
