#include "reply/arc_order.h"

#include <algorithm>
#include <bit>

#include "exact/predicates.h"
#include "market/select.h"

namespace standoff {
namespace {

template <class Number>
Vec<Number> end_direction(const Vec<Number>& offset, const Number& gamma, bool no_gap, int side) {
  if (!no_gap) return arc_end(offset, gamma, side);
  return side > 0 ? turned(offset) : -turned(offset);
}

/// A direction's cross and dot products with a reference direction.
struct Parts {
  Ball aside;
  Ball along;
};

Parts parts_of(const Vec<Ball>& direction, const Vec<Ball>& reference) {
  return {cross(reference, direction), dot(reference, direction)};
}

/// The same at R = 0, where an end is square to its customer's offset, in far fewer steps.
class Sightline {
 public:
  Sightline(const Vec2& reference, const RealVec& site)
      : reference_(reference),
        site_aside_(dot(vec_cast<Real>(reference), site).tight_ball()),
        site_along_(cross(site, vec_cast<Real>(reference)).tight_ball()) {}

  [[nodiscard]] Parts parts_of(const ArcEnd& end) const {
    const Vec2& p = end.point;
    const Vec2 terms = {reference_.x * p.x, reference_.y * p.y};
    const Ball sum = exact_sum(terms.x, terms.y);
    const double rest = std::fma(reference_.x, p.x, -terms.x) +
                        std::fma(reference_.y, p.y, -terms.y) + (sum.low - site_aside_.low);
    const double aside = (sum.high - site_aside_.high) + rest;
    // Each of the four small parts is under 2^-52 of the sizes, and is rounded twice.
    const double aside_error =
        roundings(4) * std::abs(aside) + site_aside_.radius + Ball::kSmall +
        roundings(4) * roundings(8) * (taxicab(terms) + std::abs(site_aside_.high));
    const Vec2 others = {p.x * reference_.y, p.y * reference_.x};
    const double along = (others.x - others.y) - site_along_.high;
    const double along_error = roundings(4) * (taxicab(others) + std::abs(site_along_.high)) +
                               site_along_.spread() + Ball::kSmall;
    return {{end.side * aside, 0, aside_error}, {end.side * along, 0, along_error}};
  }

 private:
  Vec2 reference_;
  Ball site_aside_;
  Ball site_along_;
};

/// Sorts by the high bits in vector code, and then those who share them.
std::vector<ArcOrder::Bounds> sorted_by_low(const std::vector<ArcOrder::Bounds>& bounds) {
  const std::uint64_t index_mask = std::bit_ceil(bounds.size()) - 1;
  std::vector<std::uint64_t> keys(bounds.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto bits = std::bit_cast<std::int64_t>(bounds[i].low);
    const auto rising = static_cast<std::uint64_t>(bits ^ (bits >> 63 | INT64_MIN));
    keys[i] = (rising & ~index_mask) | i;
  }
  sort_keys(keys);
  std::vector<ArcOrder::Bounds> sorted(bounds.size());
  for (std::size_t first = 0, i = 0; i < keys.size(); ++i) {
    sorted[i] = bounds[keys[i] & index_mask];
    if (i + 1 < keys.size() && (keys[i] ^ keys[i + 1]) <= index_mask) continue;
    if (i > first)
      std::ranges::sort(std::span(sorted).subspan(first, i + 1 - first), {},
                        &ArcOrder::Bounds::low);
    first = i + 1;
  }
  return sorted;
}

}  // namespace

RealVec ArcEnd::direction(const RealVec& site, const Real& gamma) const {
  if (side == 0) return vec_cast<Real>(point);
  return end_direction(vec_cast<Real>(point) - site, gamma, gamma.sign() == 0, side);
}

ArcOrder::ArcOrder(const Instance& instance, const RealVec& site, const ApproxSite& approx)
    : instance_(instance),
      site_(site),
      approx_(approx),
      scaled_site_{site.x.tight_ball(), site.y.tight_ball()},
      scaled_gamma_(instance.gamma.ball()) {
  const auto is_double = [](const Ball& ball) { return ball.is_exact() && ball.low == 0; };
  if (scaled_gamma_.is_zero() && is_double(scaled_site_.x) && is_double(scaled_site_.y)) {
    plain_site_ = {scaled_site_.x.high, scaled_site_.y.high};
  }
  const Surd x = site.x.exact();
  const Surd y = site.y.exact();
  const Surd gamma = instance.gamma.exact();
  if (!x.is_rational() || !y.is_rational() || !gamma.is_rational()) return;
  const mpz_class common =
      lcm(lcm(x.rational().get_den(), y.rational().get_den()), gamma.rational().get_den());
  // Tuned: a longer denominator would leave a ball no bits to spare.
  constexpr double kLongestDenominator = 0x1p80;
  if (common > kLongestDenominator) return;
  denominator_ = ball_of(common);
  scaled_site_ = {ball_of(x.rational() * common), ball_of(y.rational() * common)};
  scaled_gamma_ = ball_of(gamma.rational() * common);

  if (instance.on_lattice && gamma.sign() == 0) {
    // Integer vectors p and q differ in pseudo-angle by |p × q| / (|p|₁ |q|₁).
    const Vec2 a = approx.offset(instance.box.least);
    const Vec2 b = approx.offset(instance.box.greatest);
    const double longest =
        common.get_d() * (std::max(std::abs(a.x), std::abs(b.x)) +
                          std::max(std::abs(a.y), std::abs(b.y)) + approx.error) +
        1;
    // A frame narrows an angle by no more than it shrinks, and a pseudo-angle is over half of one.
    constexpr double kUnderOne = 0.99;  // Needed: these fall short by more than rounding.
    constexpr double kUnderHalf = 0.49;
    separation_ = (instance.frame.is_plain() ? kUnderOne : kUnderHalf * instance.frame.shrink) /
                  (longest * longest);
  }
}

Vec<Ball> ArcOrder::approx_direction(const ArcEnd& end) const {
  if (end.side == 0) return vec_cast<Ball>(end.point);
  return end_direction(denominator_ * vec_cast<Ball>(end.point) - scaled_site_, scaled_gamma_,
                       scaled_gamma_.is_zero(), end.side);
}

std::vector<ArcOrder::Bounds> ArcOrder::bounds_of(
    std::size_t count, const std::function<ArcEnd(std::size_t)>& end) const {
  Vec<Ball> reference = approx_direction(end(count / 2));
  reference.x.radius = reference.y.radius = 0;
  std::optional<Sightline> sightline;
  if (instance_.gamma.sign() == 0) {
    reference.x.low = reference.y.low = 0;
    sightline.emplace(Vec2{reference.x.high, reference.y.high}, site_);
  }
  std::vector<Bounds> bounds(count);
  for (std::size_t i = 0; i < count; ++i) {
    const ArcEnd one = end(i);
    const auto [aside, along] = sightline && one.side != 0
                                    ? sightline->parts_of(one)
                                    : parts_of(approx_direction(one), reference);
    const double slope = aside.high / along.high;
    const double error = 2 * (aside.spread() + std::abs(slope) * along.spread()) / along.high +
                         roundings(8) * std::abs(slope) + Ball::kUnderflow;
    const bool is_known = along.high > 4 * along.spread() && std::isfinite(along.high + error);
    bounds[i] = is_known ? Bounds{slope - error, slope + error, i} : Bounds{-INFINITY, INFINITY, i};
  }
  return sorted_by_low(bounds);
}

void ArcOrder::note_tie(const ArcEnd& a, const ArcEnd& b) {
  const Vec<Ball> along = vec_cast<Ball>(b.point) - vec_cast<Ball>(a.point);
  if (const std::optional<int> outward = cross(along, approx_direction(a)).sign()) {
    last_tie_ = {a.point, b.point, static_cast<double>(*outward) * unit(turned(b.point - a.point))};
  }
}

bool ArcOrder::on_last_tie(const ArcEnd& end) const {
  if (end.side == 0 || orientation(last_tie_->a, last_tie_->b, end.point) != 0) return false;
  // Which of its two ends that is depends on the side of the tangent point where it lies.
  const Vec2 offset = approx_.offset(end.point);
  const double error_bound = kAmpleError * length(offset) + 2 * approx_.error + Ball::kSmall;
  return end.side * cross(offset, last_tie_->direction) > error_bound;
}

int ArcOrder::compare(const ArcEnd& a, const ArcEnd& b) {
  if (a.point == b.point && a.side == b.side) return 0;
  if (plain_site_ && a.side != 0 && b.side != 0) {
    return a.side * b.side * orientation(*plain_site_, b.point, a.point);
  }
  if (last_tie_ && on_last_tie(a) && on_last_tie(b)) return 0;
  const bool are_two_customers = a.side != 0 && b.side != 0 && a.point != b.point;
  if (const std::optional<int> sign = cross(approx_direction(b), approx_direction(a)).sign()) {
    if (*sign == 0 && are_two_customers) note_tie(a, b);
    return *sign;
  }
  ++exact_comparisons_;
  if (are_two_customers) {
    if (const std::optional<int> sign = order_by_tangent(a, b)) return *sign;
  }
  return cross(b.direction(site_, instance_.gamma), a.direction(site_, instance_.gamma)).sign();
}

// Two customers' ends coincide only where the site is on an outer tangent of their circles, and
// change places as it crosses. Asking for its side needs neither end's square root, which would be
// some 25 times as dear.
std::optional<int> ArcOrder::order_by_tangent(const ArcEnd& a, const ArcEnd& b) {
  const RealVec along = vec_cast<Real>(b.point) - vec_cast<Real>(a.point);
  const RealVec offset = vec_cast<Real>(a.point) - site_;
  // The tangent's normal points along turned(along) if this is 1, and against it if -1.
  const int outward = a.side * dot(offset, along).sign();
  if (outward != b.side * dot(offset + along, along).sign()) return std::nullopt;

  // Whether a follower in the normal's direction takes both customers: the sign of aside −
  // γ|along|.
  const Real aside = cross(along, offset);
  const int aside_sign = outward * aside.sign();
  const int gamma_sign = instance_.gamma.sign();
  const Real excess = aside * aside - instance_.gamma * instance_.gamma * dot(along, along);
  const int taken =
      aside_sign == gamma_sign ? aside_sign * excess.sign() : (aside_sign > gamma_sign ? 1 : -1);
  if (taken == 0) {
    last_tie_ = {a.point, b.point, static_cast<double>(outward) * unit(turned(b.point - a.point))};
    return 0;
  }
  // Like ends lie on one side of the normal, and the farther customer's is nearer to it.
  if (a.side == b.side) return taken * outward;
  // Unlike ends lie on either side, so their order holds only if they do not meet behind it.
  const auto is_ahead = [&](const ArcEnd& end) {
    return cross(Vec<Ball>{along.x.ball(), along.y.ball()}, approx_direction(end)).sign() ==
           outward;
  };
  return is_ahead(a) && is_ahead(b) ? std::optional(taken * a.side) : std::nullopt;
}

}  // namespace standoff
