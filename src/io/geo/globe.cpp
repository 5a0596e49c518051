#include "io/geo/globe.h"

#include <algorithm>
#include <cmath>

#include "io/geo/paths.h"

namespace standoff::io {
namespace {

/// What lies west (`side` -1) or east (+1) of longitude 180. A line may fall into several pieces.
std::vector<Path> clip(const Path& path, double side, bool ring) {
  std::vector<Path> pieces = cut({path}, ring, [&](Point p) { return (p.x - 180) * side; });
  for (Path& piece : pieces) {
    for (Point& p : piece) {
      // A cut may be a rounding off the meridian. All other corners have ten decimals.
      if (std::abs(p.x - 180) < 1e-11) p.x = 180;
      if (side > 0) p.x -= 360;
    }
  }
  std::erase_if(pieces, [&](const Path& piece) { return piece.size() < (ring ? 4 : 2); });
  return pieces;
}

/// Makes longitudes continuous, letting them pass 180 rather than -180. True if any does.
bool unwrap(std::vector<Path>& part) {
  Box box;
  for (Path& path : part) {
    double previous = part[0][0].x;
    for (Point& p : path) {
      previous = p.x += 360 * std::round((previous - p.x) / 360);
      box.add(p);
    }
  }
  for (Path& path : part) {
    for (Point& p : path) p.x += box.low.x < -180 ? 360 : 0;
  }
  return box.low.x < -180 || box.high.x > 180;
}

}  // namespace

Point rounded_angles(Point p, double per_degree) {
  return {std::round(p.x * per_degree) / per_degree, std::round(p.y * per_degree) / per_degree};
}

Shape on_globe(const Shape& shape, const Plane& plane) {
  Shape out{shape.kind};
  const bool polygon = shape.kind == ShapeKind::kPolygon;
  for (std::vector<Path> part : shape.parts) {
    bool finite = true;
    for (Path& path : part) {
      for (Point& p : path) {
        if (plane.geographic()) {
          p = shape.kind == ShapeKind::kPoint ? plane.printable(p, true)
                                              : rounded_angles(plane.lon_lat(p), 1e10);
        }
        finite = finite && std::isfinite(p.x + p.y);
      }
    }
    if (!finite) continue;
    const bool crosses = plane.geographic() && unwrap(part);
    for (Path& ring : part) {
      if (polygon && (signed_area(ring) > 0) != (&ring == part.data())) {
        std::reverse(ring.begin(), ring.end());
      }
    }
    if (!crosses) {
      out.parts.push_back(part);
      continue;
    }
    for (const double side : {-1, 1}) {
      std::vector<Path> rings;
      for (const Path& path : part) {
        for (const Path& piece : clip(path, side, polygon)) {
          (polygon ? rings : out.parts.emplace_back()).push_back(piece);
        }
      }
      if (!rings.empty()) out.parts.push_back(rings);
    }
  }
  return out;
}

}  // namespace standoff::io
