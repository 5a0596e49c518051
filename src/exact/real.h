#pragma once

#include <compare>
#include <memory>

#include "exact/ball.h"
#include "exact/surd.h"

namespace standoff {

/// An exact number that is cheap until a tie. It carries a Ball, and remembers how it was made so
/// that a Surd can settle what the ball cannot. Write geometry once, on this type.
/// Values may be shared between threads.
class Real {
 public:
  Real() = default;
  Real(double value) : ball_(value) {}
  Real(const mpq_class& value) : Real(Surd(value)) {}
  Real(const Surd& value);

  [[nodiscard]] const Ball& ball() const { return ball_; }
  /// A ball good to about 100 bits even where cancellation has widened `ball()`. Slow.
  [[nodiscard]] Ball tight_ball() const;
  /// `ball()` if that is good to this many bits, and otherwise `tight_ball()`.
  [[nodiscard]] Ball ball_to_bits(int bits) const {
    const bool is_good = ball_.radius <= std::ldexp(1.0, -bits) * std::abs(ball_.high);
    return is_good && std::isfinite(ball_.high) ? ball_ : tight_ball();
  }
  [[nodiscard]] Surd exact() const;
  [[nodiscard]] int sign() const {
    const std::optional<int> quick = ball_.sign();
    return quick ? *quick : exact().sign();
  }
  /// Within a unit in the last place.
  [[nodiscard]] double to_double() const { return ball_to_bits(60).high; }

  friend Real operator-(const Real& a) { return Real() - a; }
  friend Real operator+(const Real& a, const Real& b) { return {a.ball_ + b.ball_, '+', a, b}; }
  friend Real operator-(const Real& a, const Real& b) { return {a.ball_ - b.ball_, '-', a, b}; }
  friend Real operator*(const Real& a, const Real& b) { return {a.ball_ * b.ball_, '*', a, b}; }
  friend Real operator/(const Real& a, const Real& b) { return {a.ball_ / b.ball_, '/', a, b}; }
  friend Real sqrt(const Real& a) { return {sqrt(a.ball_), 'r', a, Real()}; }

  friend int compare(const Real& a, const Real& b);
  friend bool operator==(const Real& a, const Real& b) { return compare(a, b) == 0; }
  friend std::strong_ordering operator<=>(const Real& a, const Real& b) {
    return compare(a, b) <=> 0;
  }

 private:
  struct Recipe;
  Real(const Ball& ball, char operation, const Real& a, const Real& b);

  Ball ball_;
  /// Null when the ball is the number itself.
  std::shared_ptr<Recipe> recipe_;
};

/// A ball around a rational.
[[nodiscard]] Ball ball_of(const mpq_class& value);
/// The greatest integer that is not above `value`.
[[nodiscard]] mpz_class floor_of(const mpq_class& value);
/// The fraction with the least denominator strictly between `low` and `high`, where low < high.
[[nodiscard]] mpq_class simplest_between(const Real& low, const Real& high);

}  // namespace standoff
