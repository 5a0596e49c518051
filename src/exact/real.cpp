#include "exact/real.h"

#include <mutex>

namespace standoff {
namespace {

constexpr int kBallBits = 104;

Ball ball_around(const Surd& value) {
  if (value.is_rational()) return ball_of(value.rational());
  Ball ball = ball_of(value.approximate(kBallBits));
  ball.radius += std::ldexp(ball.magnitude(), 1 - kBallBits);
  return ball;
}

// Walks the two continued fractions until they part.
mpq_class simplest_in_open_range(const mpq_class& low, const mpq_class& high) {
  if (sgn(low) < 0) return sgn(high) > 0 ? mpq_class(0) : -simplest_in_open_range(-high, -low);
  const mpz_class whole = floor_of(low);
  if (whole + 1 < high) return {whole + 1};
  const mpq_class beyond = 1 / (high - whole);
  if (low == whole) return whole + mpq_class(1, floor_of(beyond) + 1);
  return whole + 1 / simplest_in_open_range(beyond, 1 / (low - whole));
}

}  // namespace

struct Real::Recipe {
  /// One of + - * /, r for a root, or = where the value was given.
  char operation = '=';
  Real a;
  Real b;
  std::mutex mutex;
  std::optional<Surd> value;

  [[nodiscard]] Surd compute() const {
    switch (operation) {
      case '+':
        return a.exact() + b.exact();
      case '-':
        return a.exact() - b.exact();
      case '*':
        return a.exact() * b.exact();
      case '/':
        return a.exact() / b.exact();
      default:
        return sqrt(a.exact());
    }
  }
};

Real::Real(const Surd& value) : ball_(ball_around(value)) {
  if (ball_.is_exact()) return;
  recipe_ = std::make_shared<Recipe>();
  recipe_->value = value;
}

Real::Real(const Ball& ball, char operation, const Real& a, const Real& b) : ball_(ball) {
  if (ball_.is_exact()) return;
  recipe_ = std::make_shared<Recipe>();
  recipe_->operation = operation;
  recipe_->a = a;
  recipe_->b = b;
}

Surd Real::exact() const {
  if (!recipe_) return ball_.low == 0 ? Surd(ball_.high) : Surd(ball_.high) + Surd(ball_.low);
  const std::scoped_lock lock(recipe_->mutex);
  if (!recipe_->value) recipe_->value = recipe_->compute();
  return *recipe_->value;
}

Ball Real::tight_ball() const { return recipe_ ? ball_around(exact()) : ball_; }

int compare(const Real& a, const Real& b) {
  if (a.recipe_ && a.recipe_ == b.recipe_) return 0;
  const std::optional<int> quick = (a.ball_ - b.ball_).sign();
  return quick ? *quick : (a.exact() - b.exact()).sign();
}

Ball ball_of(const mpq_class& value) {
  const auto bits = [](const mpz_class& n) {
    return static_cast<long>(mpz_sizeinbase(n.get_mpz_t(), 2));
  };
  if (bits(value.get_num()) - bits(value.get_den()) > 1000) return {0, 0, INFINITY};
  const double high = value.get_d();
  mpq_class rest = value - high;
  if (sgn(rest) == 0) return high;
  const double low = rest.get_d();
  rest -= low;
  Ball ball = exact_sum(high, low);
  if (sgn(rest) != 0) ball.radius = std::abs(rest.get_d()) * Ball::kRoundUp + Ball::kUnderflow;
  return ball;
}

mpz_class floor_of(const mpq_class& value) {
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

mpq_class simplest_between(const Real& low, const Real& high) {
  const Surd from = low.exact();
  const Surd to = high.exact();
  const auto inwards = [](const Surd& end, int side, int bits) -> mpq_class {
    if (end.is_rational()) return end.rational();
    const mpq_class near = end.approximate(bits);
    return near + side * (abs(near) >> (bits - 2));
  };
  for (int bits = 64;; bits *= 2) {
    const mpq_class a = inwards(from, 1, bits);
    const mpq_class b = inwards(to, -1, bits);
    if (a < b) return simplest_in_open_range(a, b);
  }
}

}  // namespace standoff
