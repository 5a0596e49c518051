#pragma once

// The cuts of the cutting-plane search. If a follower can take a set of customers, any better site
// must be within γ of that set's convex hull. Each corner of the hull gives one cone cut.

#include <vector>

#include "market/work.h"
#include "reply/sweep.h"

namespace standoff {

/// An exact direction: the left normal of the step from `a` to `b`.
struct Normal {
  Vec2 a;
  Vec2 b;

  [[nodiscard]] static Normal along(const Vec2& direction) { return {{0, 0}, -turned(direction)}; }
  [[nodiscard]] Vec2 approx() const { return turned(b - a); }
  template <class Number>
  [[nodiscard]] Vec<Number> exact() const {
    return turned(vec_cast<Number>(b) - vec_cast<Number>(a));
  }
  friend bool operator==(const Normal&, const Normal&) = default;
};

/// The sign of a × b.
[[nodiscard]] int turn(const Normal& a, const Normal& b);

/// One corner of the hull of a set that weighs `level` or more: for each d in the closed cone from
/// `from` to `to`, which is under a half turn, all of the set has d·v ≥ d·pivot. So a site x that
/// loses less than `level` has d·x ≥ d·pivot − γ|d|: it lies within a γ-arc and two tangents.
struct ConeCut {
  Vec2 pivot;
  Normal from;
  Normal to;
  Mass level = 0;

  [[nodiscard]] bool cone_holds(const Normal& direction) const;
  [[nodiscard]] bool cone_holds(const RealVec& direction) const;
  /// The direction in the cone along which a site falls furthest short, or nearly so.
  /// `to_pivot` leads from the site to the pivot.
  [[nodiscard]] Normal hardest_direction(const Vec2& to_pivot) const;
  /// Whether the site is outside the tangent with this normal.
  [[nodiscard]] bool tangent_excludes(const Normal& normal, const RealVec& site,
                                      const Real& gamma) const;
  /// Whether the site is outside the arc.
  [[nodiscard]] bool arc_excludes(const RealVec& site, const Real& gamma) const;
  [[nodiscard]] bool excludes(const RealVec& site, const Real& gamma) const {
    return tangent_excludes(from, site, gamma) || tangent_excludes(to, site, gamma) ||
           arc_excludes(site, gamma);
  }
};

/// One tangent of a cone cut.
struct TangentCut {
  Vec2 pivot;
  Normal normal;
};

/// Five cone cuts round the market's box. The normals of the first three surround the origin.
[[nodiscard]] std::vector<ConeCut> bounding_cones(const Instance& instance);

/// The least `reach` at which a reduction around `centre` can give cone cuts.
[[nodiscard]] double least_reach_for_cones(const ApproxSite& centre);

enum class Rigour {
  /// The cone cuts are true, and almost surely exclude the site.
  kQuick,
  /// One of them does exclude it.
  kCertain,
};

/// Cone cuts of a set of weight `level` or a little more that the follower takes in `span`. They
/// hold for the whole instance. In a reduction, the site needs a tenth of the reach as room.
[[nodiscard]] std::vector<ConeCut> cones_against(const ReducedProblem& problem, const RealVec& site,
                                                 const ApproxSite& approx, const Span& span,
                                                 Mass level, Rigour rigour);

}  // namespace standoff
