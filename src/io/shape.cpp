#include "io/shape.h"

#include <array>
#include <cmath>

namespace standoff::io {
namespace {

/// A weighted mean of points.
struct Moment {
  double mass = 0;
  Point sum;

  void add(double weight, double x, double y) {
    mass += weight;
    sum = {sum.x + weight * x, sum.y + weight * y};
  }
};

/// The least and the greatest. Several run side by side, since each must wait for its last step.
std::array<double, 2> value_range(std::span<const double> values) {
  using Pair [[gnu::vector_size(16)]] = double;
  constexpr std::size_t kPairs = 4;
  const Pair far = {Box::kFar, Box::kFar};
  Pair low[kPairs] = {far, far, far, far};
  Pair high[kPairs] = {-far, -far, -far, -far};
  std::size_t done = 0;
  for (; done + 2 * kPairs <= values.size(); done += 2 * kPairs) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < kPairs; ++k) {
      const Pair pair = {values[done + 2 * k], values[done + 2 * k + 1]};
      low[k] = pair < low[k] ? pair : low[k];
      high[k] = pair > high[k] ? pair : high[k];
    }
  }
  double least = Box::kFar;
  double most = -Box::kFar;
  for (std::size_t k = 0; k < kPairs; ++k) {
    least = std::min({least, low[k][0], low[k][1]});
    most = std::max({most, high[k][0], high[k][1]});
  }
  for (const double value : values.subspan(done)) {
    least = std::min(least, value);
    most = std::max(most, value);
  }
  return {least, most};
}

}  // namespace

void Shape::add(ShapeKind part_kind, std::vector<Path> paths) {
  std::erase(paths, Path());
  if (paths.empty()) return;
  if (!empty() && part_kind != kind) {
    trimmed = true;
    if (part_kind < kind) return;
    parts.clear();
  }
  kind = part_kind;
  for (Path& path : paths) {
    if (kind == ShapeKind::kPolygon && path.front() != path.back()) path.push_back(path.front());
  }
  parts.push_back(std::move(paths));
}

Box bounds(std::span<const double> x, std::span<const double> y) {
  const auto [left, right] = value_range(x);
  const auto [bottom, top] = value_range(y);
  return {{left, bottom}, {right, top}};
}

std::string_view kind_name(ShapeKind kind) {
  constexpr std::array<std::string_view, 3> kNames = {"points", "lines", "polygons"};
  return kNames[static_cast<std::size_t>(kind)];
}

double signed_area(const Path& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += (ring[i - 1].x - ring[0].x) * (ring[i].y - ring[0].y) -
             (ring[i].x - ring[0].x) * (ring[i - 1].y - ring[0].y);
  }
  return twice / 2;
}

Point centroid(const Shape& shape, bool degrees) {
  const Point origin = shape.parts[0][0][0];
  if (shape.parts.size() == 1 && shape.parts[0][0].size() == 1) return origin;
  Moment area;
  Moment length;
  Moment count;
  for (const auto& part : shape.parts) {
    for (std::size_t ring = 0; ring < part.size(); ++ring) {
      Path path = part[ring];
      const double turns = degrees ? 360 * std::round((path[0].x - origin.x) / 360) : 0;
      for (Point& p : path) {
        p = {p.x - turns - origin.x, p.y - origin.y};
        count.add(1, p.x, p.y);
      }
      const double sign = (signed_area(path) >= 0) == (ring == 0) ? 1 : -1;
      for (std::size_t i = 1; i < path.size(); ++i) {
        const Point a = path[i - 1];
        const Point b = path[i];
        length.add(std::hypot(b.x - a.x, b.y - a.y), (a.x + b.x) / 2, (a.y + b.y) / 2);
        area.add(sign * (a.x * b.y - b.x * a.y), (a.x + b.x) / 3, (a.y + b.y) / 3);
      }
    }
  }
  const bool has_area = shape.kind == ShapeKind::kPolygon && area.mass > 0;
  const Moment& mean = has_area ? area : length.mass > 0 ? length : count;
  const double x = origin.x + mean.sum.x / mean.mass;
  return {degrees ? std::remainder(x, 360) : x, origin.y + mean.sum.y / mean.mass};
}

}  // namespace standoff::io
