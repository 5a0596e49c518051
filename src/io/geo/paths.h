#pragma once

// Rough geometry that features, tables and maps share.

#include <vector>

#include "io/shape.h"

namespace standoff::io {

[[nodiscard]] inline Point between(Point a, Point b, double t) {
  return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/// A point, a segment or a polygon.
[[nodiscard]] inline Shape through(Path corners) {
  if (corners.empty()) return {};
  if (corners.size() == 1) return Shape::point(corners.front());
  if (corners.size() == 2) return Shape::line(corners);
  corners.push_back(corners.front());
  return Shape::polygon(corners);
}

/// What lies where `depth` is not negative. A line may fall into several pieces.
template <class Depth>
[[nodiscard]] std::vector<Path> cut(const std::vector<Path>& paths, bool rings,
                                    const Depth& depth) {
  std::vector<Path> pieces;
  for (const Path& path : paths) {
    pieces.emplace_back();
    for (std::size_t i = 0; i < path.size(); ++i) {
      const double here = depth(path[i]);
      const double before = i > 0 ? depth(path[i - 1]) : here;
      if ((here < 0) != (before < 0)) {
        pieces.back().push_back(between(path[i - 1], path[i], before / (before - here)));
        if (!rings && here < 0) pieces.emplace_back();
      }
      if (here >= 0) pieces.back().push_back(path[i]);
    }
    Path& last = pieces.back();
    if (rings && !last.empty() && last.back() != last.front()) last.push_back(last.front());
  }
  std::erase_if(pieces, [](const Path& piece) { return piece.empty(); });
  return pieces;
}

}  // namespace standoff::io
