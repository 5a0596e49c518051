#include "chain/limits.h"

namespace standoff::chain {

Limits::Limits(const Market& market, std::optional<std::span<const Polygon>> zone)
    : market_(market), zone_(zone) {
  if (!zone) return;
  for (const Segment& interior : segments_of(*zone)) {
    const Edge& edge = edges_.emplace_back(
        Edge{Anchor(market.to_plane(interior.from)), Anchor(market.to_plane(interior.to))});
    fences_.edges.push_back(&edge);
    bounds_.add(edge.from.approx, edge.error());
    bounds_.add(edge.to.approx, edge.error());
  }
}

void Limits::keep_out(const Anchor& centre, const Real& radius) {
  assert(radius.sign() >= 0);
  if (radius.sign() == 0) return;
  const Real squared = radius * radius;
  fences_.circles.push_back(&circles_.emplace_back(
      KeepOut{centre, radius, Interior::disc(centre.exact, squared), squared.to_double()}));
}

std::optional<Bounds> Limits::zone_bounds() const {
  return zone_ ? std::optional(bounds_) : std::nullopt;
}

std::optional<Fences> Limits::narrow(const Fences& fences, const Window& window) const {
  Fences near;
  for (const KeepOut* circle : fences.circles) {
    const Window probe = window.blurred(circle->centre.error);
    if (!probe.may_meet(circle->centre.approx, circle->squared_radius)) continue;
    if (probe.is_within(circle->centre.approx, circle->squared_radius)) return std::nullopt;
    near.circles.push_back(circle);
  }
  for (const Edge* edge : fences.edges) {
    if (window.blurred(edge->error()).may_meet(edge->from.approx, edge->to.approx)) {
      near.edges.push_back(edge);
    }
  }
  if (near.edges.empty() && !fences.edges.empty() && !zone_holds(vec_cast<Real>(window.centre()))) {
    return std::nullopt;
  }
  return near;
}

bool Limits::allows(const Anchor& site) const {
  const Window window(site);
  const auto forbids = [&](const KeepOut& circle) {
    const Window probe = window.blurred(circle.centre.error);
    return probe.may_meet(circle.centre.approx, circle.squared_radius) &&
           circle.interior.sign_at(site.exact) > 0;
  };
  return std::ranges::none_of(circles_, forbids) && zone_holds(site.exact);
}

bool Limits::zone_holds(const RealVec& site) const {
  return !zone_ || holder_of(market_, *zone_, site).has_value();
}

bool Limits::zone_holds_next_to(const RealVec& point, const RealVec& direction) const {
  assert(direction != RealVec{});
  // An edge that does not pass through the point is no nearer than its line or one of its ends.
  // Any positive first step is right. These are tuned, so that few edges are within it.
  constexpr double kPartOfZone = 0x1p-20, kLeastStep = 0x1p-400;
  const double far = kPartOfZone * length(bounds_.greatest - bounds_.least) + kLeastStep;
  Real least = Real(far) * far;
  const auto shorten = [&](const Real& squared) {
    if (squared.sign() > 0) least = std::min(least, squared);
  };
  const Window window(Anchor(point), far);
  for (const Edge& edge : edges_) {
    if (!window.blurred(edge.error()).may_meet(edge.from.approx, edge.to.approx)) continue;
    const RealVec a = edge.from.exact - point;
    const RealVec b = edge.to.exact - point;
    shorten(dot(a, a));
    shorten(dot(b, b));
    if (a != b) shorten(cross(a, b) * cross(a, b) / dot(b - a, b - a));
  }
  const Real step = sqrt(least / dot(direction, direction)).exact().approximate(8);
  return zone_holds(point + 0.5 * step * direction);
}

}  // namespace standoff::chain
