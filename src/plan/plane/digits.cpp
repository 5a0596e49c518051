#include "plan/plane/digits.h"

#include "exact/decimal.h"

namespace standoff::plan::plane {
namespace {

/// The double nearest to the multiple of 10^exponent that is `shift` steps from the nearest.
double rounded(double value, int exponent, int shift = 0) {
  const double power = std::pow(10.0, std::abs(exponent));
  return exponent < 0 ? (std::round(value * power) + shift) / power + 0.0
                      : (std::round(value / power) + shift) * power + 0.0;
}

}  // namespace

Point Digits::roundest(const Vec2& at, double tolerance) const {
  const double scale = market->scale().get_d();
  const auto decade = [](double size) {
    return static_cast<int>(std::floor(std::log10(std::max(size, Ball::kSmall))));
  };
  const auto shortest = [&](double value) {
    const int coarsest = decade(tolerance / scale) + 2;
    const int finest =
        decimals ? -decimals.value_or(0) : decade(std::abs(value)) + 1 - kTypedDigits;
    for (int exponent = coarsest; exponent > finest; --exponent) {
      if (std::abs(rounded(value, exponent) - value) <= tolerance / scale)
        return rounded(value, exponent);
    }
    return rounded(value, finest);
  };
  return {shortest(at.x / scale), shortest(at.y / scale)};
}

std::vector<Point> Digits::lattice_around(const Vec2& at) const {
  const double scale = market->scale().get_d();
  const int exponent = -decimals.value_or(0);
  std::vector<Point> points;
  for (const int dx : {0, 1, -1}) {
    for (const int dy : {0, 1, -1}) {
      points.push_back({rounded(at.x / scale, exponent, dx), rounded(at.y / scale, exponent, dy)});
    }
  }
  return points;
}

Point Digits::at_customer(const Vec2& at) const {
  return decimals ? lattice_around(at)[0] : market->to_user(vec_cast<Real>(at));
}

bool Digits::allow(const Site& site) const {
  return !decimals || (!site.exact && rounded(site.x, -*decimals) == site.x &&
                       rounded(site.y, -*decimals) == site.y);
}

}  // namespace standoff::plan::plane
