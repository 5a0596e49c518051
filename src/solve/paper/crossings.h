#pragma once

// The candidate sites of Lemma 5: where outer tangents and γ-circles cross.

#include "exact/predicates.h"
#include "solve/paper/problem.h"

namespace standoff::paper {

/// The paper's T^r(to|from): the outer tangent of two γ-circles that is on the right, seen from
/// `from` towards `to`. The left one is the right one of the reversed pair.
/// Its points x have cross(along, x − from) = −γ |along|.
struct Tangent {
  Vec2 from;
  Vec2 to;

  template <class Number>
  [[nodiscard]] Vec<Number> along() const {
    return step<Number>(from, to);
  }
  /// γ |along|.
  template <class Number>
  [[nodiscard]] Number shift(const Problem& problem) const {
    if (!problem.has_gap()) return {};
    const Vec<Number> d = along<Number>();
    return problem.gamma<Number>() * sqrt(dot(d, d));
  }
  /// Where it touches the circle around `from`.
  template <class Number>
  [[nodiscard]] Vec<Number> touch(const Problem& problem) const {
    const Vec<Number> d = along<Number>();
    return vec_cast<Number>(from) - shift<Number>(problem) / dot(d, d) * turned(d);
  }
  /// The t at which origin + t·direction is on it. They must not be parallel.
  template <class Number>
  [[nodiscard]] Number reached_at(const Problem& problem, const Vec<Number>& origin,
                                  const Vec<Number>& direction) const {
    const Vec<Number> d = along<Number>();
    return (cross(d, vec_cast<Number>(from) - origin) - shift<Number>(problem)) /
           cross(d, direction);
  }
};

[[nodiscard]] inline bool are_parallel(const Tangent& a, const Tangent& b) {
  return sign_of([&]<class N>(const N&) { return cross(a.along<N>(), b.along<N>()); }) == 0;
}

/// T × T. They must not be parallel.
template <class Number>
[[nodiscard]] Vec<Number> crossing(const Problem& problem, const Tangent& a, const Tangent& b) {
  const Vec<Number> origin = a.touch<Number>(problem);
  const Vec<Number> direction = a.along<Number>();
  return origin + b.reached_at(problem, origin, direction) * direction;
}

/// How many points the tangent shares with the γ-circle around `centre`, for γ > 0.
[[nodiscard]] inline int count_crossings(const Problem& problem, const Tangent& tangent,
                                         const Vec2& centre) {
  const int side = orientation(tangent.from, centre, tangent.to);
  if (side <= 0) return side + 1;
  return 1 + sign_of([&]<class N>(const N&) {
           return 2.0 * tangent.shift<N>(problem) -
                  cross(step<N>(tangent.from, centre), tangent.along<N>());
         });
}

/// T × C: the first (branch -1) or second (branch 1) along the tangent. They must meet.
template <class Number>
[[nodiscard]] Vec<Number> crossing(const Problem& problem, const Tangent& tangent,
                                   const Vec2& centre, int branch) {
  const Vec<Number> d = tangent.along<Number>();
  const Number shift = tangent.shift<Number>(problem);
  const Number offset = cross(step<Number>(tangent.from, centre), d);
  const Number half_chord = sqrt(offset * (shift + shift - offset));
  return vec_cast<Number>(centre) +
         Number(1) / dot(d, d) *
             ((offset - shift) * turned(d) + (branch > 0 ? half_chord : -half_chord) * d);
}

/// How many points the γ-circles around two distinct customers share.
[[nodiscard]] inline int count_crossings(const Problem& problem, const Vec2& a, const Vec2& b) {
  return 1 + sign_of([&]<class N>(const N&) {
           const Vec<N> d = step<N>(a, b);
           return 4.0 * problem.gamma<N>() * problem.gamma<N>() - dot(d, d);
         });
}

/// C × C: the one on the left, seen from `a` towards `b`. They must meet.
template <class Number>
[[nodiscard]] Vec<Number> crossing(const Problem& problem, const Vec2& a, const Vec2& b) {
  const Vec<Number> d = step<Number>(a, b);
  const Number& gamma = problem.gamma<Number>();
  return vec_cast<Number>(a) + Number(0.5) * d + sqrt(gamma * gamma / dot(d, d) - 0.25) * turned(d);
}

/// Calls `visit(a, b)` once for each point `crossing(problem, a, b)` of C × C.
template <class Visit>
void each_circle_crossing(const Problem& problem, Work& work, const Visit& visit) {
  if (!problem.has_gap()) return;
  for (std::size_t a = 0; a < problem.size(); ++a) {
    work.report("circle × circle", static_cast<double>(a) / static_cast<double>(problem.size()));
    for (std::size_t b = a + 1; b < problem.size(); ++b) {
      const int count = count_crossings(problem, problem.at(a), problem.at(b));
      if (count > 0) visit(static_cast<Row>(a), static_cast<Row>(b));
      if (count > 1) visit(static_cast<Row>(b), static_cast<Row>(a));
    }
  }
}

}  // namespace standoff::paper
