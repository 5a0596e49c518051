#include "chain/limits.h"

#include <array>

namespace standoff::chain {

Limits::Limits(const Market& market, std::optional<std::span<const Polygon>> zone)
    : market_(market), zone_(zone) {
  if (!zone) return;
  for (const Segment& side : segments_of(*zone)) {
    add_edge(market.to_plane(side.from), market.to_plane(side.to));
  }
}

const Edge& Limits::add_edge(const RealVec& from, const RealVec& to) {
  const Edge& edge = edges_.emplace_back(Edge{Anchor(from), Anchor(to)});
  fences_.edges.push_back(&edge);
  bounds_.add(edge.from.approx, edge.error());
  bounds_.add(edge.to.approx, edge.error());
  return edge;
}

void Limits::add_obstacle(const Polygon& polygon, const Real& distance) {
  Obstacle& obstacle = obstacles_.emplace_back(Obstacle{&polygon, distance});
  for (const Segment& segment : segments_of(std::span(&polygon, 1))) {
    const Edge& side = add_edge(market_.to_plane(segment.from), market_.to_plane(segment.to));
    obstacle.sides.push_back(&side);
    obstacle.bounds.add(side.from.approx, side.error());
    keep_out(side.from, distance);
    const RealVec& a = side.from.exact;
    const RealVec& b = side.to.exact;
    if (distance.sign() == 0 || a == b) continue;
    const RealVec out = distance / length(b - a) * turned(b - a);
    const std::array strip = {a + out, b + out, b - out, a - out};
    for (std::size_t k = 0; k < strip.size(); ++k)
      add_edge(strip[k], strip[(k + 1) % strip.size()]);
  }
}

bool Limits::bars(const Obstacle& obstacle, const Anchor& site) const {
  const Window reach(site, obstacle.distance.to_double());
  const Bounds& bounds = obstacle.bounds;
  if (!reach.blurred(bounds.margin).may_meet(bounds)) return false;
  bool is_on_side = false;
  for (const Edge* side : obstacle.sides) {
    if (!reach.blurred(side->error()).may_meet(side->from.approx, side->to.approx)) continue;
    const RealVec a = side->from.exact - site.exact;
    const RealVec b = side->to.exact - site.exact;
    const Real area = cross(a, b);
    if (dot(a, b - a).sign() < 0 && dot(b, b - a).sign() > 0 &&
        area * area < obstacle.distance * obstacle.distance * dot(b - a, b - a)) {
      return true;
    }
    is_on_side = is_on_side || (area.sign() == 0 && dot(a, b).sign() <= 0);
  }
  return !is_on_side && holder_of(market_, std::span(obstacle.polygon, 1), site.exact).has_value();
}

void Limits::keep_circles(std::size_t count) {
  assert(count <= circles_.size());
  circles_.resize(count);
  fences_.circles.resize(count);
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
  if (zone_ && !holder_of(market_, *zone_, site)) return false;
  if (obstacles_.empty()) return true;
  const Anchor anchor(site);
  return std::ranges::none_of(obstacles_,
                              [&](const Obstacle& obstacle) { return bars(obstacle, anchor); });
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
