#include "io/geo/globe.h"

#include <algorithm>
#include <cmath>

#include "io/geo/paths.h"

namespace standoff::io {
namespace {

/// Corners of lines and polygons have ten decimals, which is about 0.01 mm.
constexpr double kPerDegree = 1e10;

/// Adds the corners after `from`, up to `to`. Near a pole a straight edge is sharply curved in
/// longitude and latitude, so there it is halved until its pieces follow the curve.
void add_edge(Point from, Point to, const Plane& plane, int halvings, Path& angles) {
  constexpr double kPolarLatitude = 80;
  constexpr double kLongestStep = 3;
  const Point start = angles.back();
  const Point end = rounded_angles(plane.lon_lat(to), kPerDegree);
  if (halvings > 0 && std::max(std::abs(start.y), std::abs(end.y)) > kPolarLatitude &&
      std::abs(std::remainder(end.x - start.x, 360)) > kLongestStep) {
    add_edge(from, between(from, to, 0.5), plane, halvings - 1, angles);
    add_edge(between(from, to, 0.5), to, plane, halvings - 1, angles);
  } else {
    angles.push_back(end);
  }
}

Path to_angles(const Path& path, ShapeKind kind, const Plane& plane) {
  // An edge through the pole itself never stops turning.
  constexpr int kMostHalvings = 20;
  if (kind == ShapeKind::kPoint) return {plane.printable(path[0], true)};
  Path angles = {rounded_angles(plane.lon_lat(path[0]), kPerDegree)};
  for (std::size_t i = 1; i < path.size(); ++i) {
    add_edge(path[i - 1], path[i], plane, kMostHalvings, angles);
  }
  return angles;
}

/// Makes longitudes continuous, so that they may pass 180 or -180.
void unwrap(std::vector<Path>& part) {
  for (Path& path : part) {
    double previous = part[0][0].x;
    for (Point& p : path) previous = p.x += 360 * std::round((previous - p.x) / 360);
  }
}

/// An unwrapped ring that goes round a pole ends 360 degrees from its start.
bool circles_pole(const Path& ring) { return std::abs(ring.back().x - ring.front().x) > 180; }

/// Such a ring as a line from longitude -180 to 180, opened where it is nearest to the pole.
Path opened(Path ring, double pole) {
  if (ring.back().x < ring.front().x) std::ranges::reverse(ring);
  std::size_t after = 0;
  Point seam = {0, -pole};
  for (std::size_t i = 1; i < ring.size(); ++i) {
    const double meridian = 180 + 360 * std::floor((ring[i].x - 180) / 360);
    if (meridian <= ring[i - 1].x) continue;
    const double part = (meridian - ring[i - 1].x) / (ring[i].x - ring[i - 1].x);
    const double latitude = between(ring[i - 1], ring[i], part).y;
    if (latitude * pole < seam.y * pole) continue;
    after = i;
    seam = {meridian, latitude};
  }
  Path line = {{-180, seam.y}};
  for (std::size_t k = after; k + 1 < after + ring.size(); ++k) {
    const bool wrapped = k >= ring.size();
    const Point p = ring[wrapped ? k - ring.size() + 1 : k];
    line.push_back({p.x - seam.x + (wrapped ? 180 : -180), p.y});
  }
  line.push_back({180, seam.y});
  for (Point& p : line) {
    p = rounded_angles(p, kPerDegree);
    p.y =
        std::clamp(p.y, 10 / kPerDegree - 90, 90 - 10 / kPerDegree);  // It must not touch the rim.
  }
  line.erase(std::unique(line.begin(), line.end()), line.end());
  return line;
}

/// Closes an outer ring that goes round a pole: along the map's rim, or along a hole that does too.
void close_cap(std::vector<Path>& rings, bool counter_clockwise) {
  const bool eastward = rings[0].back().x > rings[0].front().x;
  const double pole = eastward == counter_clockwise ? 90 : -90;
  Path inner = {{-180, pole}, {180, pole}};
  const auto hole = std::find_if(rings.begin() + 1, rings.end(), circles_pole);
  if (hole != rings.end()) {
    inner = opened(*hole, pole);
    rings.erase(hole);
  }
  Path& outer = rings[0] = opened(rings[0], pole);
  outer.insert(outer.end(), inner.rbegin(), inner.rend());
  outer.push_back(outer.front());
}

/// What lies within 180 degrees of longitude `middle`, moved to lie round longitude 0. A line may
/// fall into several pieces.
std::vector<Path> clip(const Path& path, double middle, bool ring) {
  std::vector<Path> pieces = cut({path}, ring, [&](Point p) { return p.x - middle + 180; });
  pieces = cut(pieces, ring, [&](Point p) { return middle + 180 - p.x; });
  for (Path& piece : pieces) {
    for (Point& p : piece) p.x = rounded_angles({p.x - middle, 0}, kPerDegree).x;
  }
  std::erase_if(pieces, [&](const Path& piece) {
    return ring ? piece.size() < 4 || signed_area(piece) == 0 : piece.size() < 2;
  });
  return pieces;
}

/// Adds a part to the shape, in one piece for each side of the antimeridian.
void add_cut(const std::vector<Path>& part, const Box& box, Shape& out) {
  const bool polygon = out.kind == ShapeKind::kPolygon;
  for (int turn = std::floor((box.low.x + 180) / 360); 360 * turn - 180 < box.high.x; ++turn) {
    std::vector<Path> rings;
    for (const Path& path : part) {
      for (const Path& piece : clip(path, 360 * turn, polygon)) {
        (polygon ? rings : out.parts.emplace_back()).push_back(piece);
      }
    }
    if (!rings.empty()) out.parts.push_back(rings);
  }
}

}  // namespace

Point rounded_angles(Point p, double per_degree) {
  return {std::round(p.x * per_degree) / per_degree, std::round(p.y * per_degree) / per_degree};
}

Shape on_globe(const Shape& shape, const Plane& plane) {
  Shape out{shape.kind};
  const bool polygon = shape.kind == ShapeKind::kPolygon;
  for (std::vector<Path> part : shape.parts) {
    if (part.empty() || part[0].empty()) continue;
    const bool counter_clockwise = signed_area(part[0]) > 0;
    bool finite = true;
    for (Path& path : part) {
      if (plane.geographic()) path = to_angles(path, shape.kind, plane);
      for (const Point p : path) finite = finite && std::isfinite(p.x + p.y);
    }
    if (!finite) continue;
    if (plane.geographic()) {
      unwrap(part);
      if (polygon && circles_pole(part[0])) close_cap(part, counter_clockwise);
    }
    Box box;
    for (Path& path : part) {
      for (const Point p : path) box.add(p);
      if (polygon && (signed_area(path) > 0) != (&path == part.data())) std::ranges::reverse(path);
    }
    if (plane.geographic() && (box.low.x < -180 || box.high.x > 180)) {
      add_cut(part, box, out);
    } else {
      out.parts.push_back(part);
    }
  }
  return out;
}

}  // namespace standoff::io
