#include "reply/half_plane.h"

#include <numeric>

#include "reply/side_pass.h"

namespace standoff {
namespace {

/// A follower's step can be so short that cancellation leaves its ball few digits.
Ball sharp_ball(const Real& value) {
  const Ball& ball = value.ball();
  return ball.radius <= 0x1p-80 * std::abs(ball.high) ? ball : value.tight_ball();
}

}  // namespace

HalfPlane::HalfPlane(const Game& game, const RealVec& origin, const RealVec& normal,
                     const Real& offset)
    : aim_(game, origin),
      normal_(normal),
      threshold_(dot(normal, origin) + offset),
      rough_normal_{sharp_ball(normal.x), sharp_ball(normal.y)},
      rough_threshold_(sharp_ball(threshold_)) {
  const Real size = length(normal);
  unit_normal_ = to_double({normal.x / size, normal.y / size});
  distance_ = (offset / size).to_double();
  widest_doubt_ = doubt({1 / aim_.scale, 1 / aim_.scale});
}

HalfPlane HalfPlane::taken_towards(const Game& game, const RealVec& site,
                                   const RealVec& direction) {
  return {game, site, direction, game.gamma * length(direction)};
}

HalfPlane HalfPlane::nearer_to(const Game& game, const RealVec& follower, const RealVec& leader) {
  const RealVec step = follower - leader;
  return {game, leader, step, dot(step, step) * 0.5};
}

// Under eight roundings of 2^-53 touch each term of `depth`.
double HalfPlane::doubt(const Vec2& offset) const {
  return 0x1p-49 * (std::abs(offset.x) + std::abs(offset.y) + std::abs(distance_)) +
         2 * aim_.error + Ball::kUnderflow;
}

bool HalfPlane::holds_near_edge(const Vec2& point) const {
  const double rough = depth(point);
  if (std::abs(rough) > doubt(aim_.offset(point))) return rough > 0;
  const std::optional<int> sign =
      (dot(rough_normal_, vec_cast<Ball>(point)) - rough_threshold_).sign();
  return sign ? *sign > 0 : dot(normal_, vec_cast<Real>(point)) > threshold_;
}

double HalfPlane::nearest(const Crowd& block) const {
  return sides_of(block, aim_, unit_normal_, distance_).nearest;
}

Mass HalfPlane::mass_in(const Crowd& crowd, Work& work) const {
  std::vector<Mass> parts(Work::chunks(crowd.size));
  work.each_chunk(crowd.size, [&](std::size_t chunk, std::size_t first, std::size_t count) {
    for (std::size_t row = first; row < first + count; row += kBlock) {
      const Crowd block = crowd.slice(row, std::min(kBlock, first + count - row));
      Sides sides = sides_of(block, aim_, unit_normal_, distance_);
      if (!(sides.nearest > widest_doubt_)) {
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
