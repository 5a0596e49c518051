#pragma once

// Rough geometry that features, tables and maps share.

#include <vector>

#include "io/shape.h"

namespace standoff::report {

[[nodiscard]] inline Point between(Point a, Point b, double t) {
  return {a.x + t * (b.x - a.x), a.y + t * (b.y - a.y)};
}

/// A point, a segment or a polygon.
[[nodiscard]] inline io::Shape through(io::Path corners) {
  if (corners.empty()) return {};
  if (corners.size() == 1) return io::Shape::point(corners.front());
  if (corners.size() == 2) return io::Shape::line(corners);
  corners.push_back(corners.front());
  return io::Shape::polygon(corners);
}

/// What lies where `depth` is not negative. A line may fall into several pieces.
template <class Depth>
[[nodiscard]] std::vector<io::Path> cut(const std::vector<io::Path>& paths, bool rings,
                                        const Depth& depth) {
  std::vector<io::Path> pieces;
  for (const io::Path& path : paths) {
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
    io::Path& last = pieces.back();
    if (rings && !last.empty() && last.back() != last.front()) last.push_back(last.front());
  }
  std::erase_if(pieces, [](const io::Path& piece) { return piece.empty(); });
  return pieces;
}

}  // namespace standoff::report
