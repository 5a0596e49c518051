#include "exact/predicates.h"

#include <algorithm>
#include <array>
#include <span>

namespace standoff {
namespace {

/// 0 where rounding could have changed the sign. The three roundings on each side and the final
/// one stay below 2^-51 of the terms.
int rough_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  const double left = (b.x - a.x) * (c.y - a.y);
  const double right = (b.y - a.y) * (c.x - a.x);
  const double doubt = 0x1p-50 * (std::abs(left) + std::abs(right)) + Ball::kUnderflow;
  return static_cast<int>(left - right > doubt) - static_cast<int>(right - left > doubt);
}

/// Empty unless the differences and their products lose nothing, as on a lattice.
std::optional<int> lossless_orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  const Ball left = exact_sum(b.x, -a.x) * exact_sum(c.y, -a.y);
  const Ball right = exact_sum(b.y, -a.y) * exact_sum(c.x, -a.x);
  if (!left.is_exact() || !right.is_exact()) return std::nullopt;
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

/// Appends to `kept` those of `points` that may be hull corners to the right of a → b, in the
/// manner of quickhull. Rounding only picks the apex; a point is dropped by an exact test.
void keep_outer(const Vec2& a, const Vec2& b, std::span<Vec2> points, int depth,
                std::vector<Vec2>& kept) {
  constexpr std::size_t kFewEnoughToSort = 16;
  if (points.size() <= kFewEnoughToSort || depth == 0) {
    kept.insert(kept.end(), points.begin(), points.end());
    return;
  }
  Vec2 apex = points[0];
  double furthest = 0;
  for (const Vec2& p : points) {
    const double distance = cross(p - a, b - a);
    if (distance > furthest) furthest = distance, apex = p;
  }
  kept.push_back(apex);
  const auto right_of = [](const Vec2& from, const Vec2& to) {
    return [from, to](const Vec2& p) { return orientation(from, to, p) < 0; };
  };
  const auto first = std::partition(points.begin(), points.end(), right_of(a, apex));
  const auto second = std::partition(first, points.end(), right_of(apex, b));
  keep_outer(a, apex, {points.begin(), first}, depth - 1, kept);
  keep_outer(apex, b, {first, second}, depth - 1, kept);
}

}  // namespace

int orientation(const Vec2& a, const Vec2& b, const Vec2& c) {
  if (const int sign = rough_orientation(a, b, c)) return sign;
  if ((a.x == b.x && a.x == c.x) || (a.y == b.y && a.y == c.y) || c == a || c == b) return 0;
  if (const std::optional<int> sign = lossless_orientation(a, b, c)) return *sign;
  if (const std::optional<int> sign = expanded_orientation(a, b, c)) return *sign;
  const RationalVec origin = vec_cast<mpq_class>(a);
  return sgn(cross(vec_cast<mpq_class>(b) - origin, vec_cast<mpq_class>(c) - origin));
}

int compare_angles(const RealVec& a, const RealVec& b) {
  const auto half = [](const RealVec& v) {
    const int side = v.y.sign();
    return static_cast<int>(side < 0 || (side == 0 && v.x.sign() < 0));
  };
  const int order = half(a) - half(b);
  return order != 0 ? order : -cross(a, b).sign();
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

std::vector<Vec2> convex_hull(std::vector<Vec2> points) {
  if (points.empty()) return points;
  const auto less = [](const Vec2& a, const Vec2& b) { return lexicographically_less(a, b); };
  const auto [least, greatest] = std::ranges::minmax(points, less);
  if (least == greatest) return {least};

  const auto on_side = [a = least, b = greatest](int side) {
    return [=](const Vec2& p) { return orientation(a, b, p) == side; };
  };
  const auto below = std::partition(points.begin(), points.end(), on_side(-1));
  const auto above = std::partition(below, points.end(), on_side(1));
  constexpr int kMaxDepth = 8;
  std::vector<Vec2> outer = {least, greatest};
  keep_outer(least, greatest, {points.begin(), below}, kMaxDepth, outer);
  keep_outer(greatest, least, {below, above}, kMaxDepth, outer);

  std::ranges::sort(outer, less);
  std::vector<Vec2> hull;
  for (int pass = 0; pass < 2; ++pass) {
    const std::size_t start = hull.size();
    for (const Vec2& p : outer) {
      while (hull.size() >= start + 2 && orientation(hull[hull.size() - 2], hull.back(), p) <= 0) {
        hull.pop_back();
      }
      hull.push_back(p);
    }
    hull.pop_back();
    std::ranges::reverse(outer);
  }
  return hull;
}

}  // namespace standoff
