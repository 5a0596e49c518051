#pragma once

#include <cmath>

#include "exact/real.h"

namespace standoff {

/// A point or a vector, in any of the number types.
template <class Number>
struct Vec {
  Number x{};
  Number y{};

  friend Vec operator+(const Vec& a, const Vec& b) { return {a.x + b.x, a.y + b.y}; }
  friend Vec operator-(const Vec& a, const Vec& b) { return {a.x - b.x, a.y - b.y}; }
  friend Vec operator-(const Vec& a) { return {-a.x, -a.y}; }
  friend Vec operator*(const Number& k, const Vec& a) { return {k * a.x, k * a.y}; }
  friend bool operator==(const Vec& a, const Vec& b) { return a.x == b.x && a.y == b.y; }
  friend Number dot(const Vec& a, const Vec& b) { return a.x * b.x + a.y * b.y; }
  friend Number cross(const Vec& a, const Vec& b) { return a.x * b.y - a.y * b.x; }
  /// A quarter turn counter-clockwise.
  friend Vec turned(const Vec& a) { return {-a.y, a.x}; }
};

using Vec2 = Vec<double>;
using RealVec = Vec<Real>;
using RationalVec = Vec<mpq_class>;

template <class To, class From>
[[nodiscard]] Vec<To> vec_cast(const Vec<From>& a) {
  return {To(a.x), To(a.y)};
}

[[nodiscard]] inline double length(const Vec2& a) { return std::hypot(a.x, a.y); }
[[nodiscard]] inline Real length(const RealVec& a) { return sqrt(dot(a, a)); }
[[nodiscard]] inline Vec2 unit(const Vec2& a) {
  const double size = length(a);
  return {a.x / size, a.y / size};
}
[[nodiscard]] inline Vec2 to_double(const RealVec& a) { return {a.x.to_double(), a.y.to_double()}; }

/// By x, then by y.
template <class Number>
[[nodiscard]] bool lexicographically_less(const Vec<Number>& a, const Vec<Number>& b) {
  return a.x != b.x ? a.x < b.x : a.y < b.y;
}

}  // namespace standoff
