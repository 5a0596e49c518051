#include "solve/cutting/cone_cut.h"

#include <algorithm>

#include "exact/hull.h"
#include "exact/predicates.h"
#include "solve/cutting/captured_set.h"

namespace standoff {
namespace {

/// For a cone of more than nothing and at most a half turn.
bool between(const Normal& from, const Normal& direction, const Normal& to) {
  return turn(from, direction) >= 0 && turn(direction, to) >= 0;
}

/// The cone cuts of a hull, within the cone from `first` to `last`.
std::vector<ConeCut> cones_of(const std::vector<Vec2>& hull, const Normal& first,
                              const Normal& last, Mass level) {
  if (hull.size() == 1) return {{hull[0], first, last, level}};
  std::vector<ConeCut> cones;
  for (std::size_t i = 0; i < hull.size(); ++i) {
    const Normal in = {hull[(i + hull.size() - 1) % hull.size()], hull[i]};
    const Normal out = {hull[i], hull[(i + 1) % hull.size()]};
    const bool starts_inside = between(first, in, last);
    if (!starts_inside && !between(in, first, out)) continue;
    cones.push_back(
        {hull[i], starts_inside ? in : first, between(first, out, last) ? out : last, level});
  }
  return cones;
}

}  // namespace

int turn(const Normal& a, const Normal& b) {
  const double left = a.approx().x * b.approx().y;
  const double right = a.approx().y * b.approx().x;
  if (std::abs(left - right) >
      roundings(8) * (std::abs(left) + std::abs(right)) + Ball::kUnderflow) {
    return left > right ? 1 : -1;
  }
  if (a == b) return 0;
  const std::optional<int> sign = cross(a.exact<Ball>(), b.exact<Ball>()).sign();
  return sign ? *sign : cross(a.exact<Real>(), b.exact<Real>()).sign();
}

bool ConeCut::cone_holds(const Normal& direction) const {
  return turn(from, direction) > 0 && turn(direction, to) > 0;
}

bool ConeCut::cone_holds(const RealVec& direction) const {
  return cross(from.exact<Real>(), direction).sign() > 0 &&
         cross(direction, to.exact<Real>()).sign() > 0;
}

Normal ConeCut::hardest_direction(const Vec2& to_pivot) const {
  const Normal straight = Normal::along(to_pivot);
  if (cone_holds(straight)) return straight;
  return dot(unit(from.approx()), to_pivot) > dot(unit(to.approx()), to_pivot) ? from : to;
}

bool ConeCut::tangent_excludes(const Normal& normal, const RealVec& site, const Real& gamma) const {
  const RealVec d = normal.exact<Real>();
  const Real along = dot(d, vec_cast<Real>(pivot) - site);
  return along.sign() > 0 && along * along > gamma * gamma * dot(d, d);
}

bool ConeCut::arc_excludes(const RealVec& site, const Real& gamma) const {
  const RealVec to_pivot = vec_cast<Real>(pivot) - site;
  return dot(to_pivot, to_pivot) > gamma * gamma && cone_holds(to_pivot);
}

std::vector<ConeCut> bounding_cones(const Instance& instance) {
  std::vector<ConeCut> cones;
  for (const Vec2& d : {Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, -1}, Vec2{-1, 0}, Vec2{0, -1}}) {
    const Vec2 corner = d.x + d.y > 0 ? instance.box.least : instance.box.greatest;
    cones.push_back({corner, Normal::along(d), Normal::along(d), instance.total});
  }
  return cones;
}

// The stand-in of `captured_in` has 4% of the reach to spare, which must cover its own rounding and
// the centre's error.
double least_reach_for_cones(const ApproxSite& centre) {
  return roundings(512) * (length(centre.high) + length(centre.span) + centre.gamma) +
         256 * centre.error + Ball::kSmall;
}

std::vector<ConeCut> cones_against(const ReducedProblem& problem, const RealVec& site,
                                   const ApproxSite& approx, const Span& span, Mass level,
                                   Rigour rigour) {
  CapturedSet found = captured_in(problem, site, approx, span, level, rigour);
  std::vector<ConeCut> cones = cones_of(
      convex_hull(std::move(found.points)), Normal::along(direction_at(found.first, approx.frame)),
      Normal::along(direction_at(found.last, approx.frame)), found.mass);

  // Tuned: further cuts from one hull remove next to nothing.
  constexpr std::size_t kMostCones = 4;
  if (cones.size() <= kMostCones) return cones;
  const auto shortfall = [&](const ConeCut& cone) {
    const Vec2 to_pivot = approx.offset(cone.pivot);
    return dot(unit(cone.hardest_direction(to_pivot).approx()), to_pivot);
  };
  std::ranges::stable_sort(cones, std::greater(), shortfall);
  if (rigour == Rigour::kCertain) {
    const auto sure = std::ranges::find_if(
        cones, [&](const ConeCut& cone) { return cone.excludes(site, problem.instance->gamma); });
    if (sure != cones.end()) std::swap(cones.front(), *sure);
  }
  cones.resize(kMostCones);
  return cones;
}

}  // namespace standoff
