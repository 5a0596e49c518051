#include "solve/cutting/localization_polygon.h"

#include <algorithm>

namespace standoff {

Row<double> row_of(const TangentCut& cut, const Vec2& origin, double gamma) {
  const Vec2 normal = unit(cut.normal.approx());
  return {normal, 1, dot(normal, cut.pivot - origin) - gamma};
}

LocalizationPolygon::LocalizationPolygon(const Instance& instance, const Vec2& origin)
    : origin_(origin), gamma_(instance.gamma.to_double()) {
  const Vec2 margin = {gamma_, gamma_};
  box_ = {instance.box.least - origin - margin, instance.box.greatest - origin + margin};
  for (const ConeCut& cone : bounding_cones(instance)) add(TangentCut{cone.pivot, cone.from});
}

void LocalizationPolygon::add(TangentCut cut) {
  // Either end of a hull's edge fixes the cut, and the nearer one loses fewer digits.
  if (const auto [a, b] = cut.normal; cut.pivot == a || cut.pivot == b) {
    cut.pivot = dot(a - origin_, a - origin_) < dot(b - origin_, b - origin_) ? a : b;
  }
  cuts_.push_back(cut);
  rows_.push_back(row_of(cut, origin_, gamma_));
}

void LocalizationPolygon::add(const ConeCut& cone) {
  add(TangentCut{cone.pivot, cone.from});
  add(TangentCut{cone.pivot, cone.to});
  if (gamma_ > 0) cones_.push_back(cone);
}

double LocalizationPolygon::noise(const Vec2& normal, const Vec2& pivot, const Vec2& point) const {
  const Vec2 offset = pivot - origin_;
  return roundings(128) * (std::abs(normal.x) * (std::abs(offset.x) + std::abs(point.x)) +
                           std::abs(normal.y) * (std::abs(offset.y) + std::abs(point.y)) + gamma_);
}

double LocalizationPolygon::shortfall(const ConeCut& cone, const Vec2& point) const {
  const Vec2 to_pivot = cone.pivot - origin_ - point;
  return dot(unit(cone.hardest_direction(to_pivot).approx()), to_pivot) - gamma_;
}

bool LocalizationPolygon::cut_arcs_at(Middle& middle) {
  const std::size_t before = cuts_.size();
  for (const ConeCut& cone : cones_) {
    const Vec2 to_pivot = cone.pivot - origin_ - middle.point;
    const double inside = gamma_ - std::sqrt(dot(to_pivot, to_pivot));
    const bool is_outside = !(inside > noise({1, 1}, cone.pivot, middle.point));
    if ((is_outside || inside < middle.inner_radius) && cone.cone_holds(Normal::along(to_pivot))) {
      middle.inner_radius = std::min(middle.inner_radius, inside);
      if (is_outside) add(TangentCut{cone.pivot, Normal::along(to_pivot)});
    }
  }
  return cuts_.size() > before;
}

std::optional<LocalizationPolygon::Middle> LocalizationPolygon::middle(
    std::span<const SearchWindow> windows) {
  std::vector<Vec2> seen = windows.empty() ? corners_of(box_) : windows[0].corners();
  for (std::size_t k = 1; k < windows.size(); ++k) {
    for (const Row<double>& side : windows[k].sides()) clip(seen, side, 0.0);
  }
  // Each round takes a ninth of the area or more, so this is beyond the digits of a double.
  constexpr int kMostRounds = 200;
  for (int round = 0; round < kMostRounds; ++round) {
    const std::optional<Extent> extent = extent_of(seen, rows_);
    if (!extent) return std::nullopt;
    Middle found = {extent->centre, INFINITY, extent->radius, extent->radius};
    if (extent->radius > 3 * extent->half_width) found.hull = {extent->half_width, extent->longest};
    // Tuned: the box is fitted anew before it costs the corners more than twelve bits.
    constexpr double kRefit = 0x1p-12;
    if (windows.empty() && found.outer_radius < kRefit * box_.diagonal()) {
      const double half = 2 * found.outer_radius + kAmpleError * box_.diagonal();
      box_ = {found.point - Vec2{half, half}, found.point + Vec2{half, half}};
      seen = corners_of(box_);
      continue;
    }
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      const double inside = dot(rows_[k].normal, found.point) - rows_[k].bound;
      if (!(inside > noise(rows_[k].normal, cuts_[k].pivot, found.point))) return std::nullopt;
      found.inner_radius = std::min(found.inner_radius, inside);
    }
    if (cut_arcs_at(found)) continue;
    found.inner_radius = std::min(found.inner_radius, extent->half_width / 2);
    return found;
  }
  return std::nullopt;
}

LocalizationPolygon::Middle LocalizationPolygon::ahead(
    const Middle& middle, const Vec2& from, std::span<const SearchWindow> windows) const {
  std::vector<Row<double>> rows = rows_;
  for (const SearchWindow& window : windows) {
    for (const Row<double>& side : window.sides()) rows.push_back(side);
  }
  const Vec2 point = leap(rows, from, middle.point, middle.outer_radius);
  const Vec2 step = point - middle.point;
  const TrustRegion& hull = middle.hull;
  const Vec2 axis = hull.axis();
  const TrustRegion around = hull.span == Vec2{}
                                 ? TrustRegion(hull.radius + length(step))
                                 : TrustRegion(hull.radius + std::abs(cross(axis, step)),
                                               hull.span + std::abs(dot(axis, step)) * axis);
  // Tuned: a leap ends near the polygon's edge, with about this part of the room.
  constexpr double kRoomAfterLeap = 0.125;
  return {point, kRoomAfterLeap * middle.inner_radius, middle.outer_radius + length(step), around};
}

std::pair<std::array<TangentCut, 3>, Vec2> LocalizationPolygon::tightest() const {
  const Minimax<double> best = minimax<double>(rows_);
  return {{cuts_[best.basis[0]], cuts_[best.basis[1]], cuts_[best.basis[2]]}, best.x};
}

}  // namespace standoff
