#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "standoff/market.h"

namespace standoff::io {

enum class ShapeKind { kPoint, kLine, kPolygon };

using Path = std::vector<Point>;

/// One or more points, lines or polygons.
struct Shape {
  ShapeKind kind = ShapeKind::kPoint;
  /// A point or a line is a part of one path. A polygon is its outer ring and then its holes, each
  /// ending with its first point.
  std::vector<std::vector<Path>> parts{};
  /// Parts of a lower dimension were left out.
  bool trimmed = false;

  [[nodiscard]] static Shape point(Point at) { return {ShapeKind::kPoint, {{Path{at}}}}; }
  [[nodiscard]] static Shape line(const Path& path) { return {ShapeKind::kLine, {{path}}}; }
  [[nodiscard]] static Shape polygon(const Path& ring) { return {ShapeKind::kPolygon, {{ring}}}; }

  [[nodiscard]] bool empty() const { return parts.empty(); }
  /// Adds a part, without its empty paths and with its rings closed. Of mixed kinds only the
  /// highest dimension is kept, since clipping leaves stray lines and points beside a polygon.
  void add(ShapeKind part_kind, std::vector<Path> paths);
};

/// Calls `visit` on every path of a shape, const or not.
template <class AnyShape, class Visit>
void for_each_path(AnyShape& shape, const Visit& visit) {
  for (auto& part : shape.parts) {
    for (auto& path : part) visit(path);
  }
}

struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Point low{kFar, kFar};
  Point high{-kFar, -kFar};

  void add(Point p) {
    low = {std::min(low.x, p.x), std::min(low.y, p.y)};
    high = {std::max(high.x, p.x), std::max(high.y, p.y)};
  }
  [[nodiscard]] double width() const { return high.x - low.x; }
  [[nodiscard]] double height() const { return high.y - low.y; }
  [[nodiscard]] double size() const { return std::max(width(), height()); }
  [[nodiscard]] Point centre() const { return {(low.x + high.x) / 2, (low.y + high.y) / 2}; }
  [[nodiscard]] Box grown(double by) const {
    return {{low.x - by, low.y - by}, {high.x + by, high.y + by}};
  }
  [[nodiscard]] bool contains(Point p) const {
    return p.x >= low.x && p.x <= high.x && p.y >= low.y && p.y <= high.y;
  }
};

[[nodiscard]] Box bounds(std::span<const double> x, std::span<const double> y);

/// "points", "lines" or "polygons".
[[nodiscard]] std::string_view kind_name(ShapeKind kind);

/// Positive for a counter-clockwise ring.
[[nodiscard]] double signed_area(const Path& ring);

/// The centre of gravity of a shape that is not empty. With `degrees`, parts on both sides of the
/// antimeridian count as neighbours.
[[nodiscard]] Point centroid(const Shape& shape, bool degrees);

/// Reads well-known text, dropping Z and M values. Empty if the text is none.
[[nodiscard]] std::optional<Shape> parse_wkt(std::string_view text);
[[nodiscard]] std::string to_wkt(const Shape& shape);

/// The same for well-known binary. `epsg` is set if the bytes state a system.
[[nodiscard]] std::optional<Shape> parse_wkb(std::string_view bytes, int& epsg);

}  // namespace standoff::io
