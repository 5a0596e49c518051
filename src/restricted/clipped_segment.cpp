#include "restricted/clipped_segment.h"

#include <algorithm>

#include "exact/decimal.h"

namespace standoff {

ClippedSegment::ClippedSegment(const Market& market, const Segment& segment, const Real& gamma)
    : start_(market.to_plane(segment.from)), gamma_(gamma) {
  if (segment.from == segment.to) {
    high_ = 0;
  } else {
    step_ = market.to_plane(segment.to) - start_;
  }
}

bool ClippedSegment::clip(const Vec2& pivot, const RealVec& d) {
  if (!is_left_) return false;
  Real shortfall = dot(d, vec_cast<Real>(pivot) - start_);
  if (gamma_.sign() != 0) shortfall = shortfall - gamma_ * length(d);
  const Real rate = dot(d, step_);
  const int rising = rate.sign();
  if (rising > 0) low_ = std::max(low_, shortfall / rate);
  if (rising < 0) high_ = std::min(high_, shortfall / rate);
  return is_left_ = rising == 0 ? shortfall.sign() <= 0 : low_ <= high_;
}

bool ClippedSegment::clip(const ConeCut& cone) {
  if (!clip(cone.pivot, cone.from.exact<Real>()) || !clip(cone.pivot, cone.to.exact<Real>())) {
    return false;
  }
  if (gamma_.sign() == 0) return true;
  const bool cuts_low = cone.arc_excludes(first(), gamma_);
  const bool cuts_high = cone.arc_excludes(last(), gamma_);
  if (!cuts_low && !cuts_high) return true;
  if (low_ == high_) return is_left_ = false;
  // Within the tangents, an end that the arc cuts off can only move onto its circle.
  const RealVec to_pivot = vec_cast<Real>(cone.pivot) - start_;
  const Real squared = dot(step_, step_);
  const Real off_line = cross(step_, to_pivot);
  const Real discriminant = gamma_ * gamma_ * squared - off_line * off_line;
  if (discriminant.sign() < 0) return is_left_ = false;
  const Real root = sqrt(discriminant);
  const Real enters = (dot(step_, to_pivot) - root) / squared;
  const Real leaves = (dot(step_, to_pivot) + root) / squared;
  if (leaves < low_ || enters > high_) return is_left_ = false;
  if (cuts_low) low_ = enters;
  if (cuts_high) high_ = leaves;
  return true;
}

RealVec ClippedSegment::middle() const {
  if (low_ == high_) return first();
  const Real half = (high_ - low_) * 0.5;
  const Real centre = low_ + half;
  const int coarsest =
      static_cast<int>(std::floor(std::log10(half.to_double() + Ball::kUnderflow))) + 1;
  const mpq_class near = centre.exact().approximate(64 - 4 * coarsest);
  for (int exponent = coarsest; exponent > coarsest - 4; --exponent) {
    const mpq_class step = power_of_ten(exponent);
    const Real part = mpq_class(nearest_integer(near / step) * step);
    if (4 * (part - centre) <= half && 4 * (centre - part) <= half) return at(part);
  }
  return at(simplest_between(centre, centre + half * 0.25));
}

double ClippedSegment::approx_length() const {
  return (high_ - low_).to_double() * length(to_double(step_));
}

}  // namespace standoff
