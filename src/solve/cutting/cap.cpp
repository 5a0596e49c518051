#include "solve/cutting/cap.h"

#include <algorithm>

#include "exact/hull.h"
#include "exact/predicates.h"
#include "solve/cutting/catch.h"

namespace standoff {
namespace {

/// For a cone of more than nothing and at most a half turn.
bool between(const Normal& from, const Normal& direction, const Normal& to) {
  return turn(from, direction) >= 0 && turn(direction, to) >= 0;
}

/// The caps of a hull, within the cone from `first` to `last`.
std::vector<Cap> caps_of(const std::vector<Vec2>& hull, const Normal& first, const Normal& last,
                         Mass level) {
  if (hull.size() == 1) return {{hull[0], first, last, level}};
  std::vector<Cap> caps;
  for (std::size_t i = 0; i < hull.size(); ++i) {
    const Normal in = {hull[(i + hull.size() - 1) % hull.size()], hull[i]};
    const Normal out = {hull[i], hull[(i + 1) % hull.size()]};
    const bool starts_inside = between(first, in, last);
    if (!starts_inside && !between(in, first, out)) continue;
    caps.push_back(
        {hull[i], starts_inside ? in : first, between(first, out, last) ? out : last, level});
  }
  return caps;
}

}  // namespace

int turn(const Normal& a, const Normal& b) {
  const double left = a.rough().x * b.rough().y;
  const double right = a.rough().y * b.rough().x;
  if (std::abs(left - right) > 0x1p-50 * (std::abs(left) + std::abs(right)) + Ball::kUnderflow) {
    return left > right ? 1 : -1;
  }
  if (a == b) return 0;
  const std::optional<int> sign = cross(a.exact<Ball>(), b.exact<Ball>()).sign();
  return sign ? *sign : cross(a.exact<Real>(), b.exact<Real>()).sign();
}

bool Cap::cone_holds(const Normal& direction) const {
  return turn(from, direction) > 0 && turn(direction, to) > 0;
}

bool Cap::cone_holds(const RealVec& direction) const {
  return cross(from.exact<Real>(), direction).sign() > 0 &&
         cross(direction, to.exact<Real>()).sign() > 0;
}

Normal Cap::hardest_direction(const Vec2& to_pivot) const {
  const Normal straight = Normal::along(to_pivot);
  if (cone_holds(straight)) return straight;
  return dot(unit(from.rough()), to_pivot) > dot(unit(to.rough()), to_pivot) ? from : to;
}

bool Cap::tangent_excludes(const Normal& normal, const RealVec& site, const Real& gamma) const {
  const RealVec d = normal.exact<Real>();
  const Real along = dot(d, vec_cast<Real>(pivot) - site);
  return along.sign() > 0 && along * along > gamma * gamma * dot(d, d);
}

bool Cap::arc_excludes(const RealVec& site, const Real& gamma) const {
  const RealVec to_pivot = vec_cast<Real>(pivot) - site;
  return dot(to_pivot, to_pivot) > gamma * gamma && cone_holds(to_pivot);
}

std::vector<Cap> bounding_caps(const Game& game) {
  std::vector<Cap> caps;
  for (const Vec2& d : {Vec2{1, 0}, Vec2{0, 1}, Vec2{-1, -1}, Vec2{-1, 0}, Vec2{0, -1}}) {
    const Vec2 corner = d.x + d.y > 0 ? game.box.least : game.box.greatest;
    caps.push_back({corner, Normal::along(d), Normal::along(d), game.total});
  }
  return caps;
}

double least_reach_for_caps(const Aim& centre) {
  return 0x1p-44 * (length(centre.high) + length(centre.span) + centre.gamma) +
         0x1p8 * centre.error + Ball::kSmall;
}

std::vector<Cap> caps_against(const View& view, const RealVec& site, const Aim& aim,
                              const Span& span, Mass level, Rigour rigour) {
  Catch found = catch_in(view, site, aim, span, level, rigour);
  std::vector<Cap> caps = caps_of(convex_hull(std::move(found.points)),
                                  Normal::along(direction_at(found.first, aim.frame)),
                                  Normal::along(direction_at(found.last, aim.frame)), found.mass);

  constexpr std::size_t kMostCaps = 4;
  if (caps.size() <= kMostCaps) return caps;
  const auto shortfall = [&](const Cap& cap) {
    const Vec2 to_pivot = aim.offset(cap.pivot);
    return dot(unit(cap.hardest_direction(to_pivot).rough()), to_pivot);
  };
  std::ranges::stable_sort(caps, std::greater(), shortfall);
  if (rigour == Rigour::kCertain) {
    const auto sure = std::ranges::find_if(
        caps, [&](const Cap& cap) { return cap.excludes(site, view.game->gamma); });
    if (sure != caps.end()) std::swap(caps.front(), *sure);
  }
  caps.resize(kMostCaps);
  return caps;
}

}  // namespace standoff
