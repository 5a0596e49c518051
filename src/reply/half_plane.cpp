#include "reply/half_plane.h"

#include <numeric>

#include "reply/side_pass.h"

namespace standoff {

/// Tuned: a follower's step can be so short that cancellation leaves its ball too few bits to use.
constexpr int kLeastBits = 80;

HalfPlane::HalfPlane(const Instance& instance, const RealVec& origin, const RealVec& normal,
                     const Real& offset)
    : approx_(instance, origin),
      normal_(normal),
      threshold_(dot(normal, origin) + offset),
      approx_normal_{normal.x.ball_to_bits(kLeastBits), normal.y.ball_to_bits(kLeastBits)},
      approx_threshold_(threshold_.ball_to_bits(kLeastBits)) {
  const Real size = length(normal);
  unit_normal_ = to_double({normal.x / size, normal.y / size});
  distance_ = (offset / size).to_double();
  widest_error_bound_ = error_bound({1 / approx_.scale, 1 / approx_.scale});
}

HalfPlane HalfPlane::taken_towards(const Instance& instance, const RealVec& site,
                                   const RealVec& direction) {
  return {instance, site, direction, instance.gamma * length(direction)};
}

HalfPlane HalfPlane::nearer_to(const Instance& instance, const RealVec& follower,
                               const RealVec& leader) {
  const RealVec step = follower - leader;
  return {instance, leader, step, dot(step, step) * 0.5};
}

// Under eight roundings of 2^-53 touch each term of `depth`.
double HalfPlane::error_bound(const Vec2& offset) const {
  return roundings(16) * (std::abs(offset.x) + std::abs(offset.y) + std::abs(distance_)) +
         2 * approx_.error + Ball::kUnderflow;
}

bool HalfPlane::holds_near_edge(const Vec2& point) const {
  const double approx = depth(point);
  if (std::abs(approx) > error_bound(approx_.offset(point))) return approx > 0;
  const std::optional<int> sign =
      (dot(approx_normal_, vec_cast<Ball>(point)) - approx_threshold_).sign();
  return sign ? *sign > 0 : dot(normal_, vec_cast<Real>(point)) > threshold_;
}

double HalfPlane::nearest(const WeightedPoints& block) const {
  return sides_of(block, approx_, unit_normal_, distance_).nearest;
}

Mass HalfPlane::mass_in(const WeightedPoints& points, Work& work) const {
  std::vector<Mass> parts(Work::chunks(points.size));
  work.each_chunk(points.size, [&](std::size_t chunk, std::size_t first, std::size_t count) {
    for (std::size_t row = first; row < first + count; row += kBlock) {
      const WeightedPoints block = points.slice(row, std::min(kBlock, first + count - row));
      Sides sides = sides_of(block, approx_, unit_normal_, distance_);
      if (!(sides.nearest > widest_error_bound_)) {
        sides.inside = 0;
        for (std::size_t i = 0; i < block.size; ++i) {
          sides.inside += block.mass(i) & -static_cast<Mass>(holds(block.at(i)));
        }
      }
      parts[chunk] += sides.inside;
    }
  });
  return std::reduce(parts.begin(), parts.end());
}

}  // namespace standoff
