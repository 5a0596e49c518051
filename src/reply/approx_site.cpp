#include "reply/approx_site.h"

#include <algorithm>

namespace standoff {

ApproxSite::ApproxSite(const Instance& instance, const RealVec& site, const Vec2& half_segment)
    : span(half_segment), frame(instance.frame) {
  // Tuned: an error this far below the market's size leaves next to nobody undecided.
  constexpr double kNegligible = 0x1p-70;
  const double good_enough = kNegligible * frame.shrink * instance.box.diagonal();
  const auto ball = [good_enough](const Real& value) {
    return value.ball().radius <= good_enough ? value.ball() : value.tight_ball();
  };
  const Ball x = ball(site.x);
  const Ball y = ball(site.y);
  const Ball g = ball(instance.gamma);
  high = {x.high, y.high};
  low = {x.low, y.low};
  gamma = g.high;
  // γ's own rounding is relative, and the passes allow for it with their other roundings.
  error = x.radius + y.radius + g.radius + roundings(2) * (std::abs(x.low) + std::abs(y.low));

  const double longest = length(offset(instance.box.least)) +
                         length(offset(instance.box.greatest)) + std::abs(gamma) +
                         std::abs(span.x) + std::abs(span.y) + Ball::kSmall;
  scale = std::isfinite(longest + error) ? std::ldexp(1.0, -std::ilogb(longest) - 1) : NAN;
}

double ApproxSite::distance_to(const ApproxSite& other) const {
  const Vec2 highs = high - other.high;
  const Vec2 step = highs + (low - other.low);
  const TrustRegion segment = {0, span};
  const double distance = std::max(segment.distance_to_segment(step + other.span),
                                   segment.distance_to_segment(step - other.span));
  return (distance + error + other.error) * (1 + kAmpleError) +
         roundings(8) * (length(highs) + length(span) + length(other.span));
}

}  // namespace standoff
