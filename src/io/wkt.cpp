#include <fast_float/fast_float.h>
#include <fmt/format.h>

#include <cctype>

#include "io/limits.h"
#include "io/shape.h"
#include "io/text.h"

namespace standoff::io {
namespace {

class WktParser {
 public:
  explicit WktParser(std::string_view text) : rest_(text) {}

  std::optional<Shape> parse() {
    Shape shape;
    if (!geometry(shape, 0) || !trim(rest_).empty()) return std::nullopt;
    return shape;
  }

 private:
  void skip_space() {
    while (!rest_.empty() && std::isspace(static_cast<unsigned char>(rest_[0])) != 0) {
      rest_.remove_prefix(1);
    }
  }

  /// `token` is in lower case.
  bool take(std::string_view token) {
    skip_space();
    if (lower(rest_.substr(0, token.size())) != token) return false;
    rest_.remove_prefix(token.size());
    return true;
  }

  bool number(double& value) {
    take("+");
    const auto read = fast_float::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    if (read.ec != std::errc()) return false;
    rest_.remove_prefix(read.ptr - rest_.data());
    return true;
  }

  bool position(Path& path) {
    Point p;
    if (!number(p.x) || !number(p.y)) return false;
    double unused = 0;
    if (number(unused)) number(unused);
    path.push_back(p);
    return true;
  }

  template <class Item>
  bool list(const Item& item) {
    if (take("empty")) return true;
    if (!take("(")) return false;
    do {
      if (!item()) return false;
    } while (take(","));
    return take(")");
  }

  bool path(std::vector<Path>& part, ShapeKind kind) {
    Path points;
    const auto next = [&] { return position(points); };
    // The points of a MULTIPOINT come with or without brackets.
    if (!(kind == ShapeKind::kPoint && next()) && !list(next)) return false;
    if (kind == ShapeKind::kPoint && points.size() > 1) return false;
    part.push_back(std::move(points));
    return true;
  }

  bool part(Shape& shape, ShapeKind kind) {
    std::vector<Path> paths;
    const auto next = [&] { return path(paths, kind); };
    if (!(kind == ShapeKind::kPolygon ? list(next) : next())) return false;
    shape.add(kind, std::move(paths));
    return true;
  }

  bool geometry(Shape& shape, std::size_t depth) {
    const bool collection = depth < kMaxJsonDepth && take("geometrycollection");
    const bool multi = take("multi");
    ShapeKind kind = ShapeKind::kPoint;
    if (take("linestring")) {
      kind = ShapeKind::kLine;
    } else if (take("polygon")) {
      kind = ShapeKind::kPolygon;
    } else if (!collection && !take("point")) {
      return false;
    }
    take("z");
    take("m");
    if (collection) return list([&] { return geometry(shape, depth + 1); });
    return multi ? list([&] { return part(shape, kind); }) : part(shape, kind);
  }

  std::string_view rest_;
};

}  // namespace

std::optional<Shape> parse_wkt(std::string_view text) { return WktParser(text).parse(); }

std::string to_wkt(const Shape& shape) {
  if (shape.empty()) return "";
  const bool multi = shape.parts.size() > 1;
  const bool polygon = shape.kind == ShapeKind::kPolygon;
  std::string text = multi ? "MULTI" : "";
  text += polygon ? "POLYGON " : shape.kind == ShapeKind::kLine ? "LINESTRING " : "POINT ";
  const auto list = [&](bool brackets, const auto& items, const auto& write) {
    if (brackets) text += '(';
    for (const auto& item : items) {
      if (&item != items.data()) text += ", ";
      write(item);
    }
    if (brackets) text += ')';
  };
  list(multi, shape.parts, [&](const auto& part) {
    list(polygon, part, [&](const Path& path) {
      list(true, path, [&](Point p) { text += fmt::format("{} {}", p.x, p.y); });
    });
  });
  return text;
}

}  // namespace standoff::io
