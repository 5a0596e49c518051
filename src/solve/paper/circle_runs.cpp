#include "solve/paper/circle_runs.h"

namespace standoff::paper {

// The innermost loop at large R. Flattened, it does not compute y.
[[gnu::flatten]] Approx CircleRuns::approx_x(const Run& run, std::size_t k) const {
  return point<Approx>(run, k).x;
}

// Let s lead from the hub to the circle's centre. The tangent with outward unit normal u meets the
// circle while 0 ≤ u·s ≤ 2γ. As u turns, each crossing moves one way round the circle, and turns
// back only at a point that the two circles share.
void CircleRuns::list(Row hub, Row circle, std::vector<Run>& runs) const {
  const Problem& problem = fans_.problem();
  const Fan fan = fans_.around(hub);
  const Vec2 centre = problem.at(circle);
  const auto s = [&]<class N>(const N&) { return step<N>(problem.at(hub), centre); };
  const auto gamma = [&]<class N>(const N&) { return problem.gamma<N>(); };

  Pieces pieces(fan);
  if (circle != hub) {                // Case 2 of the lemma.
    pieces.cut_in_line_with(centre);  // θ₀ and θ₀ + π: the outer tangents.
    if (count_crossings(problem, problem.at(hub), centre) < 2) {
      // θ₃ and θ₄: the inner tangents.
      pieces.cut_where_normal_reaches(s, [&](const auto& type) { return 2.0 * gamma(type); });
    } else {
      // θ₅ and θ₆: the tangents at the shared points.
      pieces.cut_where_normal_reaches(
          s, [&](const auto& type) { return dot(s(type), s(type)) / (2.0 * gamma(type)); });
    }
  }
  // L_h: x turns back at the circle's leftmost and rightmost points.
  for (const double side : {-1.0, 1.0}) {
    pieces.cut_where_normal_reaches(
        [&]<class N>(const N& type) {
          return s(type) + Vec<N>{side * gamma(type), 0.0};
        },
        gamma);
  }

  runs.clear();
  pieces.each([&](Row first, Row count) {
    const int crossings = count_crossings(problem, fan[first], centre);
    if (crossings > 0) runs.push_back({hub, first, count, circle, 1});
    if (crossings > 1) runs.push_back({hub, first, count, circle, -1});
  });
}

}  // namespace standoff::paper
