#pragma once

// The first stage of every predicate here. A formula is written once, as a generic lambda or a
// template, and runs on Approx; only what that leaves open is run again on Real.

#include <cmath>
#include <optional>
#include <type_traits>

#include "exact/vec.h"

namespace standoff::paper {

/// A number within `error` of `value`. Overflow gives infinities or NaNs, which decide nothing.
struct Approx {
  double value = 0;
  double error = 0;

  Approx() = default;
  Approx(double exact) : value(exact) {}  // Implicit, so that one formula serves every number type.
  Approx(double near, double bound) : value(near), error(bound) {}

  /// Covers all that underflow can lose, yet its square is no slow subnormal.
  static constexpr double kTiny = 0x1p-500;

  /// Empty when rounding could have changed it.
  [[nodiscard]] std::optional<int> sign() const {
    if (std::abs(value) > error) return value > 0 ? 1 : -1;
    return std::nullopt;
  }
  /// For sorting, which a NaN would derail.
  [[nodiscard]] double key() const { return std::isnan(value) ? 0 : value; }

  friend Approx operator-(const Approx& a) { return {-a.value, a.error}; }
  friend Approx operator+(const Approx& a, const Approx& b) {
    return rounded(a.value + b.value, a.error + b.error);
  }
  friend Approx operator-(const Approx& a, const Approx& b) { return a + -b; }
  friend Approx operator*(const Approx& a, const Approx& b) {
    return rounded(a.value * b.value,
                   a.error * (std::abs(b.value) + b.error) + std::abs(a.value) * b.error + kTiny);
  }
  friend Approx operator/(const Approx& a, const Approx& b) {
    const double least_divisor = std::abs(b.value) - b.error;
    if (!(least_divisor > 0)) return {0, INFINITY};
    const double quotient = a.value / b.value;
    return rounded(quotient,
                   (a.error + std::abs(quotient) * b.error + kTiny) / least_divisor + kTiny);
  }
  /// The number must not be negative, though `value` may be.
  friend Approx sqrt(const Approx& a) {
    if (!(a.value > a.error)) return rounded(0, std::sqrt(std::abs(a.value) + a.error));
    const double root = std::sqrt(a.value);
    return rounded(root, a.error / root + kTiny);
  }

 private:
  static Approx rounded(double result, double inherited) {
    return {result, inherited * Ball::kRoundUp + roundings(2) * std::abs(result)};
  }
};

/// An exact number, ready for both stages.
class Staged {
 public:
  explicit Staged(const Real& value = {}) : exact_(value) {
    const Ball ball = value.ball_to_bits(55);
    approx_ = {ball.high, ball.spread()};
  }

  template <class Number>
  [[nodiscard]] const Number& as() const {
    if constexpr (std::is_same_v<Number, Approx>) {
      return approx_;
    } else {
      return exact_;
    }
  }

 private:
  Real exact_;
  Approx approx_;
};

/// An exact vector, ready for both stages.
class StagedVec {
 public:
  explicit StagedVec(const RealVec& value) : x_(value.x), y_(value.y) {}

  template <class Number>
  [[nodiscard]] Vec<Number> as() const {
    return {x_.as<Number>(), y_.as<Number>()};
  }

 private:
  Staged x_;
  Staged y_;
};

/// The exact sign of a number, given roughly and as a function that makes it a Real.
template <class Exact>
[[nodiscard]] int sign_of(const Approx& approx, const Exact& exact) {
  const std::optional<int> sign = approx.sign();
  return sign ? *sign : exact().sign();
}

/// The exact sign of a formula, whose argument only names the number type.
template <class Formula>
[[nodiscard]] int sign_of(const Formula& formula) {
  return sign_of(formula(Approx()), [&] { return formula(Real()); });
}

/// The vector from one customer to another.
template <class Number>
[[nodiscard]] Vec<Number> step(const Vec2& from, const Vec2& to) {
  return vec_cast<Number>(to) - vec_cast<Number>(from);
}

}  // namespace standoff::paper
