#include <algorithm>
#include <numbers>

#include "exact/decimal.h"
#include "region/region.h"
#include "solve/finish/printable.h"

namespace standoff {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

/// What lies between a chord and its arc.
struct Bulge {
  double angle;
  double area;
  /// The distance of its centre of gravity from the chord.
  double height;

  Bulge(double chord, double radius) : angle(2 * std::asin(std::min(1.0, chord / (2 * radius)))) {
    // A tolerance, in radians. The closed forms cancel for flatter arcs than this, and the terms
    // that these series leave out are then negligible.
    constexpr double kFlatArc = 0.03;
    const double squared = angle * angle;
    if (angle < kFlatArc) {
      area = radius * radius * angle * squared / 12 * (1 - squared / 20 * (1 - squared / 42));
      height = radius * squared / 20 * (1 - squared * 11 / 840);
    } else {
      area = radius * radius * (angle - std::sin(angle)) / 2;
      height = chord * (chord / area) * chord / 12 - radius * std::cos(angle / 2);
    }
  }
};

Vertex vertex_at(const Market& market, const RealVec& point) {
  Site site = site_at(market, point, 0);
  return {{site.x, site.y}, std::move(site.exact)};
}

}  // namespace

Region measured(const Market& market, const Instance& instance, std::span<const ExactEdge> edges,
                Mass kept, Work& work) {
  Region region;
  region.weight = market.weight(kept);
  region.share = market.share(kept);
  const bool has_area = edges.size() > 2 || edges.front().pivot || edges.back().pivot;
  region.shape = has_area            ? Region::Shape::kArea
                 : edges.size() == 2 ? Region::Shape::kSegment
                                     : Region::Shape::kPoint;
  std::vector<Vertex> vertices;
  for (const ExactEdge& edge : edges) {
    work.check();
    vertices.push_back(vertex_at(market, edge.from));
  }
  const RealVec& first = edges.front().from;
  if (!has_area) {
    region.boundary = {{vertices.front(), vertices.back(), std::nullopt}};
    region.centre = market.to_user(Real(0.5) * (first + edges.back().from));
    return region;
  }

  const double gamma = instance.gamma.to_double();
  std::vector<std::pair<double, Vec2>> parts;
  double area = 0;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const std::size_t next = (k + 1) % edges.size();
    Edge& edge = region.boundary.emplace_back(Edge{vertices[k], vertices[next], std::nullopt});
    const RealVec from = k == 0 ? RealVec{} : edges[k].from - first;
    const RealVec to = next == 0 ? RealVec{} : edges[next].from - first;
    const Vec2 ends = to_double(from) + to_double(to);
    parts.emplace_back(cross(from, to).to_double() / 2, 1.0 / 3 * ends);
    if (!edges[k].pivot) continue;

    const Vec2 chord = to_double(to - from);
    const Bulge bulge(length(chord), gamma);
    parts.emplace_back(bulge.area, 0.5 * ends - bulge.height * turned(unit(chord)));
    const RealVec pivot = vec_cast<Real>(*edges[k].pivot);
    const Vec2 spoke = to_double(edges[k].from - pivot);
    const double start = std::fmod(std::atan2(spoke.y, spoke.x) / kDegree + 360, 360);
    edge.arc = {market.to_user(pivot),
                market.to_user({instance.gamma, 0}).x,
                {start, start + bulge.angle / kDegree}};
  }
  for (const auto& [part, middle] : parts) area += part;
  Vec2 centre;
  for (const auto& [part, middle] : parts) centre = centre + (area > 0 ? part / area : 0) * middle;
  region.area = nearest_double(area / market.scale() / market.scale());
  region.centre = market.to_user(first + vec_cast<Real>(centre));
  return region;
}

std::vector<Point> outline(const Region& region) {
  constexpr double kLongestStep = 2;  // In degrees, as planning.h promises.
  std::vector<Point> points;
  for (const Edge& edge : region.boundary) {
    points.push_back(edge.from);
    if (region.shape == Region::Shape::kSegment) points.push_back(edge.to);
    if (!edge.arc) continue;
    const auto& [centre, radius, angles] = *edge.arc;
    const double width = std::clamp(angles.to - angles.from, 0.0, 360.0);
    // Even a flat arc gets a middle, or a lens would be drawn as a line.
    const int steps = std::max(2, static_cast<int>(std::ceil(width / kLongestStep)));
    for (int step = 1; step < steps; ++step) {
      const double angle = (angles.from + width * step / steps) * kDegree;
      points.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
    }
  }
  return points;
}

}  // namespace standoff
