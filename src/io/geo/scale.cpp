#include "io/geo/scale.h"

#include <algorithm>
#include <numbers>

#include "io/geo/outermost.h"
#include "io/number.h"
#include "io/shape.h"

namespace standoff::io {
namespace {

constexpr double kDegree = std::numbers::pi / 180;

double dot(const Vector3& a, const Vector3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
Vector3 minus(const Vector3& a, const Vector3& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}

Vector3 on_sphere(Point p) {
  const double ring = std::cos(p.y * kDegree);
  return {ring * std::cos(p.x * kDegree), ring * std::sin(p.x * kDegree), std::sin(p.y * kDegree)};
}

/// In metres from the centre of the WGS 84 ellipsoid.
Vector3 on_ellipsoid(Point p) {
  constexpr double kSquaredEccentricity = 0.00669437999014;
  const Vector3 unit = on_sphere(p);
  const double radius = 6378137 / std::sqrt(1 - kSquaredEccentricity * unit[2] * unit[2]);
  return {radius * unit[0], radius * unit[1], radius * unit[2] * (1 - kSquaredEccentricity)};
}

/// For each direction, the farthest position's vector. Of several, the greatest.
std::vector<Vector3> extremes(std::span<const double> x, std::span<const double> y, Surface surface,
                              const std::vector<Vector3>& directions, const Options& run) {
  std::vector<Vector3> best(directions.size());
  std::vector<double> reach(directions.size(), -Box::kFar);
  for (const std::size_t i : outermost_rows(x, y, surface, directions, run)) {
    const Vector3 v =
        surface == Surface::kSphere ? on_sphere({x[i], y[i]}) : Vector3{x[i], y[i], 0};
    for (std::size_t d = 0; d < directions.size(); ++d) {
      const double along = dot(v, directions[d]);
      if (along >= reach[d] && (along > reach[d] || v > best[d])) {
        reach[d] = along;
        best[d] = v;
      }
    }
  }
  return best;
}

}  // namespace

std::vector<Point> outline(std::span<const double> x, std::span<const double> y,
                           const Options& run) {
  std::vector<Vector3> directions;
  for (int angle = 0; angle < 360; angle += 15) directions.push_back(on_sphere({1.0 * angle, 0}));
  const auto rim = extremes(x, y, Surface::kPlane, directions, run);
  Box box;
  for (const Vector3& v : rim) box.add({v[0], v[1]});
  const Point centre = box.centre();
  std::vector<Point> places = {centre};
  for (const Vector3& v : rim) {
    places.push_back({v[0], v[1]});
    places.push_back({(v[0] + centre.x) / 2, (v[1] + centre.y) / 2});
  }
  return places;
}

double scale_error(const Projection& plane, double metres_per_unit,
                   const std::vector<Point>& places) {
  constexpr double kStepMetres = 100;
  const double step = kStepMetres / metres_per_unit;
  double worst = 0;
  for (const Point p : places) {
    const auto ground = [&](double dx, double dy) {
      return on_ellipsoid(plane.to_lon_lat({p.x + dx, p.y + dy}));
    };
    const Vector3 here = ground(0, 0);
    const Vector3 east = minus(ground(step, 0), here);
    const Vector3 north = minus(ground(0, step), here);
    // The ground's longest and shortest image of a step are the axes of Tissot's ellipse.
    const double mean = (dot(east, east) + dot(north, north)) / 2;
    const double spread = std::hypot((dot(east, east) - dot(north, north)) / 2, dot(east, north));
    for (const double squared : {mean + spread, mean - spread}) {
      if (!(squared > 0)) return Box::kFar;
      worst = std::max(worst, std::abs(kStepMetres / std::sqrt(squared) - 1));
    }
  }
  return worst;
}

LocalPlane local_plane(std::span<const double> lon, std::span<const double> lat,
                       const Options& run) {
  std::vector<Vector3> directions;
  for (const double x : {-1, 0, 1}) {
    for (const double y : {-1, 0, 1}) {
      for (const double z : {-1, 0, 1}) {
        // The zero vector, along which all positions tie, is replaced by a true direction.
        directions.push_back({y == 0 && z == 0 && x == 0 ? 1 : x, y, z});
      }
    }
  }
  const auto rim = extremes(lon, lat, Surface::kSphere, directions, run);
  // Ever shorter steps towards the farthest point approach the smallest enclosing ball's centre.
  Vector3 centre = rim[0];
  const auto farthest = [&] {
    return *std::max_element(rim.begin(), rim.end(), [&](const Vector3& a, const Vector3& b) {
      return dot(a, centre) > dot(b, centre);
    });
  };
  for (int step = 2; step < 300; ++step) {
    const Vector3 towards = minus(farthest(), centre);
    for (int k = 0; k < 3; ++k) centre[k] += towards[k] / step;
  }
  const double north = std::atan2(centre[2], std::hypot(centre[0], centre[1])) / kDegree;
  const Point origin = {round_to(std::atan2(centre[1], centre[0]) / kDegree, 2),
                        round_to(std::clamp(north, -89.9, 89.9), 2)};
  centre = on_sphere(origin);
  // A stereographic plane's scale grows outwards. Shrinking it shares the error with the centre.
  const double half_cosine = (1 + dot(farthest(), centre)) / 2;
  const double scale = round_to(2 * half_cosine / (1 + half_cosine), 5);
  return {Projection::local_crs(origin, scale), 1 - scale};
}

}  // namespace standoff::io
