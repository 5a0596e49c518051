#include "solve/fast/degenerate/axis.h"

#include <algorithm>

#include "market/sample.h"

namespace standoff {

Axis axis_of(const WeightedPoints& points) {
  // Tuned: enough that the outer eighths hold any outliers.
  constexpr std::size_t kFew = 64;
  std::vector<Vec2> few(std::min(kFew, points.size / 4 + 1));
  for (std::size_t k = 0; k < few.size(); ++k) few[k] = points.at(scrambled(k) % points.size);
  const auto inner_ends = [&](auto coordinate) {
    std::ranges::sort(few, {}, coordinate);
    return Axis{few[few.size() / 8], few[few.size() - 1 - few.size() / 8]};
  };
  Axis axis = inner_ends(&Vec2::x);
  const Axis upright = inner_ends(&Vec2::y);
  if (upright.end.y - upright.origin.y > axis.end.x - axis.origin.x) axis = upright;
  if (axis.origin == axis.end) return axis;

  const auto offset = [&](const Vec2& to) {
    return vec_cast<Ball>(to) - vec_cast<Ball>(axis.origin);
  };
  std::vector<double> sides(few.size());
  for (std::size_t k = 0; k < few.size(); ++k) {
    sides[k] = std::abs(cross(offset(axis.end), offset(few[k])).high);
  }
  std::ranges::sort(sides);
  axis.width = sides[sides.size() * 3 / 4] / axis.length();
  return axis;
}

Frame fitted_frame(const Instance& instance, Work& work) {
  constexpr double kWorthShrinking = 1.0 / 8;
  const Axis axis = axis_of(instance.points);
  const double width = axis.width + instance.gamma.to_double();
  if (!(axis.width > 0 && width < kWorthShrinking * axis.length())) return {};

  // A row of towns is thin, but the one that holds the optimum need not be.
  constexpr std::size_t kSize = 256;
  const Vec2 along = unit(axis.end - axis.origin);
  const PointStore sample = draw_sample(instance, kSize, work);
  std::vector<double> places(kSize);
  for (std::size_t k = 0; k < kSize; ++k)
    places[k] = dot(along, sample.points().at(k) - axis.origin);
  std::ranges::sort(places);
  const double eighth = std::min(places[kSize / 2] - places[3 * kSize / 8],
                                 places[5 * kSize / 8] - places[kSize / 2]);
  // Tuned: a round town is about this many of its middle eighths across.
  constexpr double kEighthsAcross = 5;
  const double shrink = width / (kEighthsAcross * eighth);
  if (!(shrink < kWorthShrinking)) return {};
  return {along, std::ldexp(1.0, std::ilogb(std::max(shrink, Frame::kLeastShrink)))};
}

}  // namespace standoff
