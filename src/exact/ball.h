#pragma once

#include <cmath>
#include <optional>

namespace standoff {

/// The relative error that this many roundings of doubles can make. Error bounds are written with
/// it, and count generously.
constexpr double roundings(int count) { return count * 0x1p-53; }

/// A length whose square is still a normal double. Added to a bound, it covers underflow.
inline constexpr double kNoUnderflow = 0x1p-400;

/// A safe relative error for any short formula, for where a tighter bound would gain nothing.
inline constexpr double kAmpleError = 0x1p-40;

/// A number known to lie within `radius` of the unrounded sum `high + low`: about 100 bits with a
/// running error bound. The radius stays 0 while no bit is lost, so ties on grids are decided here.
/// Overflow gives infinities or NaNs, which decide nothing.
struct Ball {
  double high = 0;
  double low = 0;
  double radius = 0;

  Ball() = default;
  Ball(double value) : high(value) {}  // Implicit, so that one formula serves every number type.
  Ball(double high_part, double low_part, double error)
      : high(high_part), low(low_part), radius(error) {}

  /// Covers the few roundings made while adding up an error bound.
  static constexpr double kRoundUp = 1 + roundings(32);
  /// Products below this may have lost bits to underflow, though never more than kUnderflow.
  static constexpr double kSmall = 0x1p-900;
  static constexpr double kUnderflow = 0x1p-1020;

  [[nodiscard]] bool is_exact() const { return radius == 0 && std::isfinite(high + low); }
  [[nodiscard]] bool is_zero() const { return high == 0 && radius == 0; }
  /// A bound on the distance from `high` to the number.
  [[nodiscard]] double spread() const { return (std::abs(low) + radius) * kRoundUp; }
  [[nodiscard]] double magnitude() const { return (std::abs(high) + spread()) * kRoundUp; }

  /// Empty when the ball does not settle it.
  [[nodiscard]] std::optional<int> sign() const {
    if (std::abs(high) > spread() && std::isfinite(high)) return high > 0 ? 1 : -1;
    if (is_zero()) return 0;
    return std::nullopt;
  }
};

/// a + b with no loss (Knuth).
inline Ball exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b), 0};
}

inline Ball operator-(const Ball& a) { return {-a.high, -a.low, a.radius}; }

inline Ball operator+(const Ball& a, const Ball& b) {
  const Ball highs = exact_sum(a.high, b.high);
  const Ball lows = exact_sum(a.low, b.low);
  const Ball middle = exact_sum(highs.low, lows.high);
  Ball sum = exact_sum(highs.high, middle.high);
  sum.radius = (a.radius + b.radius + std::abs(lows.low) + std::abs(middle.low)) * Ball::kRoundUp;
  return sum;
}

inline Ball operator-(const Ball& a, const Ball& b) { return a + -b; }

inline Ball operator*(const Ball& a, const Ball& b) {
  if (a.is_zero() || b.is_zero()) return {};
  const double product = a.high * b.high;
  const double rest = std::fma(a.high, b.high, -product);
  if (a.low == 0 && b.low == 0 && a.radius == 0 && b.radius == 0) {
    return {product, rest, std::abs(product) < Ball::kSmall ? Ball::kUnderflow : 0};
  }
  const double left = a.high * b.low;
  const double right = a.low * b.high;
  Ball result = exact_sum(product, rest + (left + right));
  // Four roundings of at most 2^-53 each, and the product of the low parts, which is left out.
  const double lost =
      roundings(4) * (std::abs(left) + std::abs(right) + std::abs(rest)) + std::abs(a.low * b.low);
  const double inherited = a.radius * b.magnitude() + b.radius * a.magnitude();
  result.radius = (lost + inherited + Ball::kUnderflow) * Ball::kRoundUp;
  return result;
}

inline Ball operator/(const Ball& a, const Ball& b) {
  const double least_divisor = (std::abs(b.high) - b.spread()) / Ball::kRoundUp;
  if (!(least_divisor > 0)) return {0, 0, INFINITY};
  const double first = a.high / b.high;
  Ball quotient = exact_sum(first, (a - b * first).high / b.high);
  const Ball residual = a - b * quotient;
  if (!residual.is_zero()) {
    quotient.radius = residual.magnitude() / least_divisor * Ball::kRoundUp + Ball::kUnderflow;
  }
  return quotient;
}

/// The number must not be negative, though its ball may reach below zero.
inline Ball sqrt(const Ball& a) {
  if (!(a.high > a.spread())) return {0, 0, std::sqrt(a.magnitude()) * Ball::kRoundUp};
  const Ball first = std::sqrt(a.high);
  Ball root = exact_sum(first.high, (a - first * first).high / (2 * first.high));
  // |√a − s| = |a − s²| / (√a + s)
  const Ball residual = a - root * root;
  if (!residual.is_zero()) {
    root.radius = residual.magnitude() / root.high * Ball::kRoundUp + Ball::kUnderflow;
  }
  return root;
}

}  // namespace standoff
