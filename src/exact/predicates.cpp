#include "exact/predicates.h"

#include <array>

namespace standoff {
namespace {

/// 0 where rounding could have changed the sign. The three roundings on each side and the final
/// one stay below 2^-51 of the terms.
int approx_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  const double left = (b.x - a.x) * (c.y - a.y);
  const double right = (b.y - a.y) * (c.x - a.x);
  const double error_bound = roundings(8) * (std::abs(left) + std::abs(right)) + Ball::kUnderflow;
  return static_cast<int>(left - right > error_bound) -
         static_cast<int>(right - left > error_bound);
}

/// Twice the digits settle all but ties, and those too where nothing is lost, as on a lattice.
std::optional<int> fine_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  const Ball left = exact_sum(b.x, -a.x) * exact_sum(c.y, -a.y);
  const Ball right = exact_sum(b.y, -a.y) * exact_sum(c.x, -a.x);
  if (!left.is_exact() || !right.is_exact()) return (left - right).sign();
  const double gap = left.high != right.high ? left.high - right.high : left.low - right.low;
  return static_cast<int>(gap > 0) - static_cast<int>(gap < 0);
}

/// Adds the determinant's six products without loss, as doubles whose bits do not overlap.
/// Empty if a product underflows.
std::optional<int> expanded_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  const std::array<Vec2, 6> factors = {
      {{a.x, b.y}, {-a.y, b.x}, {b.x, c.y}, {-b.y, c.x}, {c.x, a.y}, {-c.y, a.x}}};
  std::array<double, 12> parts{};
  std::size_t count = 0;
  for (const Vec2& pair : factors) {
    const Ball product = Ball(pair.x) * Ball(pair.y);
    if (!product.is_exact()) return std::nullopt;
    for (double carry : {product.low, product.high}) {
      if (carry == 0) continue;
      std::size_t kept = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const Ball sum = exact_sum(carry, parts[i]);
        carry = sum.high;
        if (sum.low != 0) parts[kept++] = sum.low;
      }
      if (carry != 0) parts[kept++] = carry;
      count = kept;
    }
  }
  if (count == 0) return 0;
  return parts[count - 1] > 0 ? 1 : -1;
}

}  // namespace

int orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  if (const int sign = approx_orientation(a, b, c)) return sign;
  if ((a.x == b.x && a.x == c.x) || (a.y == b.y && a.y == c.y) || c == a || c == b) return 0;
  if (const std::optional<int> sign = fine_orientation(a, b, c)) return *sign;
  if (const std::optional<int> sign = expanded_orientation(a, b, c)) return *sign;
  const RationalVec origin = vec_cast<mpq_class>(a);
  return sgn(cross(vec_cast<mpq_class>(b) - origin, vec_cast<mpq_class>(c) - origin));
}

RationalVec primitive(const RationalVec& direction) {
  const mpz_class x = direction.x.get_num() * direction.y.get_den();
  const mpz_class y = direction.y.get_num() * direction.x.get_den();
  const mpz_class common = gcd(x, y);
  return {mpq_class(mpz_class(x / common)), mpq_class(mpz_class(y / common))};
}

RationalVec integer_direction_between(const RealVec& from, const RealVec& to) {
  const bool under_half_turn = cross(from, to).sign() > 0;
  for (const Vec2& axis : {Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, 0}, Vec2{0, -1}}) {
    const bool after = cross(from, vec_cast<Real>(axis)).sign() > 0;
    if (after && (!under_half_turn || cross(vec_cast<Real>(axis), to).sign() > 0)) {
      return vec_cast<mpq_class>(axis);
    }
  }
  // The angle lies within one quadrant, where |y| / (|x| + |y|) is monotone.
  const int x_side = from.x.sign() != 0 ? from.x.sign() : to.x.sign();
  const int y_side = from.y.sign() != 0 ? from.y.sign() : to.y.sign();
  const auto height = [&](const RealVec& v) {
    return y_side * v.y / (x_side * v.x + y_side * v.y);
  };
  const mpq_class between = x_side == y_side ? simplest_between(height(from), height(to))
                                             : simplest_between(height(to), height(from));
  return primitive({x_side * (1 - between), y_side * between});
}

RationalVec as_rational(const RealVec& a) {
  return {a.x.exact().rational(), a.y.exact().rational()};
}

}  // namespace standoff
