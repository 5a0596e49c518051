#include "solve/finish/printable.h"

#include <algorithm>

#include "exact/decimal.h"
#include "exact/predicates.h"

namespace standoff {
namespace {

/// The number as a rational, if it is one that is not absurdly long.
std::optional<mpq_class> rational_value(const Real& value) {
  const Surd exact = value.exact();
  if (exact.is_rational()) return exact.rational();
  // Tuned: a longer rational could not be printed anyway.
  constexpr int kBits = 400;
  const mpq_class near = exact.approximate(kBits);
  if (sgn(near) == 0) return near;
  const mpq_class error_bound = abs(near) >> (kBits - 2);
  const mpq_class guess =
      simplest_between(mpq_class(near - error_bound), mpq_class(near + error_bound));
  return value == Real(guess) ? std::optional(guess) : std::nullopt;
}

RationalVec near_rational(const RealVec& site) {
  return {site.x.exact().approximate(100), site.y.exact().approximate(100)};
}

/// The point with the fewest digits within `radius` of `site`.
std::optional<Printed> shortest_within(const Market& market, const RealVec& site, double radius) {
  std::optional<Printed> found;
  // Tuned: a lattice this many radii wide has a point within the radius only by luck.
  constexpr double kCoarsest = 20;
  each_spacing(market, site, kCoarsest * radius, [&](const mpq_class& step) {
    Printed candidate = printed_on(market, site, step);
    const RealVec move = candidate.site - site;
    if (dot(move, move) <= Real(radius) * radius) found = std::move(candidate);
    return found.has_value();
  });
  return found;
}

}  // namespace

Printed printed(const Market& market, const RealVec& site) {
  const Point point = market.to_user(site);
  return {point, market.to_plane(point)};
}

bool each_spacing(const Market& market, const RealVec& site, double coarsest,
                  const std::function<bool(const mpq_class&)>& visit) {
  const Vec2 at = to_double(site);
  const double size = std::max(std::abs(at.x), std::abs(at.y));
  const double per_user_unit =
      std::log10(market.scale().get_num().get_d()) - std::log10(market.scale().get_den().get_d());
  const auto decade = [&](double length) {
    return static_cast<int>(
        std::floor(std::log10(std::max(length, Ball::kUnderflow)) - per_user_unit));
  };
  const int first = decade(coarsest);
  constexpr int kMostSpacings = 40;  // Tuned: when to give up.
  const int last = std::max(decade(size) + 1 - kTypedDigits, first - kMostSpacings);
  for (int exponent = first; exponent >= last; --exponent) {
    if (visit(power_of_ten(exponent) * market.scale())) return true;
  }
  const double user_size = mpq_class(mpq_class(size) / market.scale()).get_d();
  return size > 0 &&
         visit(mpq_class(std::nextafter(user_size, INFINITY) - user_size) * market.scale());
}

Printed printed_on(const Market& market, const RealVec& site, const mpq_class& step) {
  const RationalVec near = near_rational(site);
  const auto rounded = [&](const mpq_class& value) {
    return nearest_double(nearest_integer(value / step) * step / market.scale());
  };
  const Point point = {rounded(near.x), rounded(near.y)};
  return {point, market.to_plane(point)};
}

std::optional<Printed> shortest_near_centre(const Market& market, const RealVec& centre,
                                            double radius) {
  constexpr double kNearCentre = 1.0 / 32;  // Tuned: the part of the radius that is tried first.
  const std::optional<Printed> near = shortest_within(market, centre, kNearCentre * radius);
  return near ? near : shortest_within(market, centre, radius);
}

std::optional<Printed> printed_on_line(const Market& market, const RealVec& site,
                                       const RationalVec& normal, double size,
                                       const std::function<bool(const RealVec&)>& accept) {
  const RationalVec n = primitive(normal);
  const std::optional<mpq_class> offset = rational_value(dot(vec_cast<Real>(n), site));
  if (!offset) return std::nullopt;
  // n·base = 1, so the line's points on a lattice are (offset / step)·base + k·n⊥, times step.
  mpz_class common;
  RationalVec base;
  mpz_gcdext(common.get_mpz_t(), base.x.get_num_mpz_t(), base.y.get_num_mpz_t(),
             n.x.get_num_mpz_t(), n.y.get_num_mpz_t());
  const RationalVec start = *offset * base;
  const mpq_class along = dot(near_rational(site) - start, turned(n)) / dot(n, n);

  // A market that is one point has no size to go by.
  if (size == 0) size = length(to_double(site)) + 1;
  std::optional<Printed> found;
  const auto try_lattice = [&](const mpq_class& step) {
    if (mpq_class(*offset / step).get_den() != 1) return false;
    const mpz_class nearest = nearest_integer(along / step);
    for (const int shift : {0, 1, -1}) {
      const RealVec point = vec_cast<Real>(start + mpq_class((nearest + shift) * step) * turned(n));
      if (!(length(to_double(point - site)) <= 2 * size)) continue;
      Printed candidate = printed(market, point);
      if (candidate.site != point || !accept(point)) continue;
      found = std::move(candidate);
      return true;
    }
    return false;
  };
  if (market.is_decimal()) {
    each_spacing(market, site, size, try_lattice);
  } else {
    // Not a double, which could underflow to 0.
    mpq_class step = std::ldexp(1.0, std::ilogb(size));
    // Tuned: these reach the last bits of a double.
    constexpr int kMostLattices = 30;
    for (int k = 0; k < kMostLattices && !found; ++k, step /= 4) try_lattice(step);
  }
  return found;
}

Site site_at(const Market& market, const RealVec& site, Mass mass) {
  const Printed nearest = printed(market, site);
  Site result = market.site(nearest.point, mass);
  if (nearest.site == site) return result;
  const auto simplest = [](const Real& value) {
    const std::optional<mpq_class> rational = rational_value(value);
    return rational ? Real(*rational) : value;
  };
  const RealVec simple = {simplest(site.x), simplest(site.y)};
  result = market.site(market.to_user(simple), mass);
  result.exact = market.to_formulas(simple);
  return result;
}

double printed_slack(const Market& market, double distance) {
  if (!(distance > 0)) return 0;
  // The factor allows for the roundings in `distance` and in its shortest decimal.
  return truncated(mpq_class(mpq_class(distance * (1 - kAmpleError)) / market.scale()).get_d(), 2);
}

}  // namespace standoff
