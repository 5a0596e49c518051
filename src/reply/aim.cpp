#include "reply/aim.h"

#include <algorithm>

namespace standoff {

Aim::Aim(const Game& game, const RealVec& site) {
  const double good_enough = 0x1p-70 * game.box.diagonal();
  const auto ball = [good_enough](const Real& value) {
    return value.ball().radius <= good_enough ? value.ball() : value.tight_ball();
  };
  const Ball x = ball(site.x);
  const Ball y = ball(site.y);
  const Ball g = ball(game.gamma);
  high = {x.high, y.high};
  low = {x.low, y.low};
  gamma = g.high;
  // γ's own rounding is relative, and the passes allow for it with their other roundings.
  error = x.radius + y.radius + g.radius + 0x1p-52 * (std::abs(x.low) + std::abs(y.low));

  const double reach = length(offset(game.box.least)) + length(offset(game.box.greatest)) +
                       std::abs(gamma) + 0x1p-900;
  scale = std::isfinite(reach + error) ? std::ldexp(1.0, -std::ilogb(reach) - 1) : NAN;
}

double Aim::distance_to(const Aim& other) const {
  const Vec2 highs = high - other.high;
  return (length(highs + (low - other.low)) + error + other.error) * (1 + 0x1p-40) +
         0x1p-50 * length(highs);
}

}  // namespace standoff
