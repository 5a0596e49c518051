#include "report/features.h"

#include <cmath>
#include <numbers>

#include "io/geo/paths.h"
#include "io/json/result_json.h"

namespace standoff::report {

Feature site_feature(std::string role, const Site& site, const io::Plane& plane) {
  Feature feature{std::move(role), io::Shape::point({site.x, site.y}),
                  io::position_json({site.x, site.y}, plane)};
  feature.properties["weight"] = site.weight;
  feature.properties["share"] = site.share;
  if (site.rounded()) feature.properties["rounded"] = true;
  return feature;
}

io::Shape circle(Point centre, double radius) {
  constexpr int kCorners = 180;
  io::Path ring;
  for (int i = 0; i <= kCorners; ++i) {
    const double angle = 2 * std::numbers::pi * (i % kCorners) / kCorners;
    ring.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return io::Shape::polygon(ring);
}

io::Shape catchment(std::span<const Point> outlets, std::size_t k, std::optional<double> limit,
                    io::Box market) {
  const Point site = outlets[k];
  const auto squared = [&](Point p) {
    return (p.x - site.x) * (p.x - site.x) + (p.y - site.y) * (p.y - site.y);
  };
  market.add(site);
  const io::Box box = market.grown(market.size() / 20);
  std::vector<io::Path> rings = {
      {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}, box.low}};
  if (limit && *limit < 2 * box.size()) rings = circle(site, *limit).parts[0];
  if (limit && *limit > box.size() / 2) {
    rings = io::cut(rings, true, [&](Point p) { return p.x - box.low.x; });
    rings = io::cut(rings, true, [&](Point p) { return p.y - box.low.y; });
    rings = io::cut(rings, true, [&](Point p) { return box.high.x - p.x; });
    rings = io::cut(rings, true, [&](Point p) { return box.high.y - p.y; });
  }
  // The nearest outlets cut first. One that is twice as far as every corner cuts nothing.
  std::vector<std::pair<double, std::size_t>> others;
  for (std::size_t i = 0; i < outlets.size(); ++i) {
    if (i != k) others.emplace_back(-squared(outlets[i]), i);
  }
  std::ranges::make_heap(others);
  const auto is_left = [&] { return !rings.empty() && rings[0].size() >= 4; };
  for (; !others.empty() && is_left(); others.pop_back()) {
    std::ranges::pop_heap(others);
    const Point other = outlets[others.back().second];
    if (other == site && others.back().second < k) return {};
    if (squared(other) > 4 * squared(std::ranges::max(rings[0], {}, squared))) break;
    const Point middle = io::between(site, other, 0.5);
    rings = io::cut(rings, true, [&](Point p) {
      return (p.x - middle.x) * (site.x - other.x) + (p.y - middle.y) * (site.y - other.y);
    });
  }
  return is_left() ? io::Shape::polygon(rings[0]) : io::Shape();
}

}  // namespace standoff::report
