#include "solve/paper/decision.h"

#include <tuple>

#include "exact/hull.h"
#include "reply/half_plane.h"
#include "solve/paper/line_search.h"
#include "standoff/errors.h"

namespace standoff::paper {
namespace {

Decision by_wedge(const Probe& found, Evidence evidence) {
  if (found.heading == Heading::kNowhere) {
    return {Side::kNeither, Evidence::kStrongCentroid, found.site, found.reply.loss};
  }
  const Side side = found.heading == Heading::kLeftward ? Side::kLeft : Side::kRight;
  return {side, evidence, found.site, found.reply.loss};
}

/// The convex hull of the customers that one best reply takes.
std::vector<Vec2> hull_taken(const Problem& problem, const Probe& from) {
  const Instance& instance = problem.instance();
  const RationalVec direction = direction_within(from.reply.spans.front(), from.site, instance);
  const HalfPlane taken = HalfPlane::taken_towards(instance, from.site, vec_cast<Real>(direction));
  std::vector<Vec2> customers;
  for (std::size_t row = 0; row < problem.size(); ++row) {
    if (taken.holds(problem.at(row))) customers.push_back(problem.at(row));
  }
  return convex_hull(std::move(customers));
}

/// θ_U of Lemma 24, found as in its proof. `site` is on the boundary of `hull` grown by γ, and this
/// is an inward normal there. It does not point `outward` (1 up, -1 down), where the line leaves.
RealVec inward_normal(const Problem& problem, const std::vector<Vec2>& hull, const RealVec& site,
                      int outward) {
  if (hull.size() == 1 && !problem.has_gap()) return {0.0, static_cast<double>(-outward)};
  const Real& gamma = problem.instance().gamma;
  for (std::size_t k = 0; k < hull.size(); ++k) {
    const Tangent edge = {hull[k], hull[(k + 1) % hull.size()]};
    const RealVec along = edge.along<Real>();
    RealVec to_corner = vec_cast<Real>(edge.from) - site;
    if (hull.size() > 1 && along.x.sign() != outward &&
        cross(along, to_corner) == edge.shift<Real>(problem)) {
      return turned(along);
    }
    const RealVec back = step<Real>(edge.from, hull[(k + hull.size() - 1) % hull.size()]);
    if (problem.has_gap() && dot(to_corner, to_corner) == gamma * gamma &&
        dot(to_corner, along).sign() >= 0 && dot(to_corner, back).sign() >= 0) {
      return to_corner;
    }
  }
  throw InternalError("Lemma 24 fails: the site is not on the boundary of the heavier set's hull");
}

/// Phase 3. `middle` is x_B, whose wedge points at `apex`: x_U or x_D, whichever loses less.
Decision by_pseudo_wedge(const Problem& problem, const Probe& middle, const Probe& apex) {
  if (apex.reply.loss >= middle.reply.loss || !apex.covering) {
    throw InternalError("Lemma 23 fails: the loss does not drop at either end of the last gap");
  }
  const int outward = middle.heading == Heading::kBackward ? 1 : -1;
  const RealVec normal = inward_normal(problem, hull_taken(problem, middle), apex.site, outward);
  // Corollary 25. The wedge holds a half of the line, which the trimming takes away, so what
  // remains reaches a side only if the wedge's boundary on that side does.
  for (const RealVec& boundary : {turned(apex.covering->from), -turned(apex.covering->to)}) {
    if (boundary.x.sign() != 0 && dot(normal, boundary).sign() >= 0) {
      const Side side = boundary.x.sign() < 0 ? Side::kLeft : Side::kRight;
      return {side, Evidence::kPseudoWedge, apex.site, apex.reply.loss};
    }
  }
  return {Side::kNeither, Evidence::kConditionalCentroid, apex.site, apex.reply.loss};
}

}  // namespace

Decision decide(const Fans& fans, const Real& x, Work& work) {
  work.count("line_decisions");
  const Problem& problem = fans.problem();
  const BoundingBox box(problem.instance());
  if (const bool is_left = x < box.left; is_left || x > box.right) {
    const RealVec site = {x, problem.at(0).y};
    return {is_left ? Side::kRight : Side::kLeft, Evidence::kOutsideBox, site,
            problem.instance().total};
  }

  // Lemma 26: T_btm and T_top give an upward and a downward wedge to start from.
  const Breakpoints line(fans, {x, 0.0}, {0.0, 1.0});
  LineSearch search(line, work);
  const double margin = problem.instance().box.diagonal() + 1;
  search.visit(box.bottom - margin);
  search.visit(box.top + margin);

  // Phase 1. By Lemma 16 the search closes in on x_U and x_D, unless it meets a breakpoint between
  // them, which settles the line (Corollary 17).
  search.search();
  if (const auto& found = search.settled()) return by_wedge(*found, Evidence::kBreakpointWedge);
  const auto& [x_u, x_d] = std::tie(search.behind(), search.ahead());
  const auto& [low, high] = search.open();
  if (!x_u || !x_d || !low || !high) throw InternalError("Lemma 26 fails: x_U or x_D is missing");

  // Phase 2. Any site between them is valid for all (Lemma 21), and a rational one is cheapest.
  const Real between = simplest_between(low->as<Real>(), high->as<Real>());
  const Probe middle = probe(problem, line.point(between), line.direction(), work);
  if (middle.heading == Heading::kBackward) return by_pseudo_wedge(problem, middle, *x_u);
  if (middle.heading == Heading::kForward) return by_pseudo_wedge(problem, middle, *x_d);
  return by_wedge(middle, Evidence::kMiddleWedge);
}

}  // namespace standoff::paper
