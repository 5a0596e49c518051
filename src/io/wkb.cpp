#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/shape.h"
#include "io/text.h"

namespace standoff::io {
namespace {

class WkbReader {
 public:
  explicit WkbReader(std::string_view bytes) : rest_(bytes) {}

  Shape shape() {
    // A collection is a count and then its members, so the leaves can be read in a row.
    while (!rest_.empty()) add_item();
    return mixed_ ? Shape() : std::move(shape_);
  }

 private:
  enum Type : std::uint32_t { kPoint = 1, kLine, kPolygon, kCollection = 7 };

  template <class Value>
  Value take() {
    Value value;
    if (rest_.size() < sizeof value) refuse("a shape's well-known binary is cut short.");
    std::memcpy(&value, rest_.data(), sizeof value);
    rest_.remove_prefix(sizeof value);
    return value;
  }

  Path take_path() {
    Path path;
    for (auto left = take<std::uint32_t>(); left > 0; --left) path.push_back(take<Point>());
    return path;
  }

  void add_item() {
    take<char>();
    const auto type = take<std::uint32_t>();
    if (type == kPoint) {
      const auto at = take<Point>();
      if (!std::isnan(at.x) || !std::isnan(at.y)) add_part(ShapeKind::kPoint, {Path{at}});
    } else if (type == kLine) {
      add_part(ShapeKind::kLine, {take_path()});
    } else if (type == kPolygon) {
      std::vector<Path> rings;
      for (auto left = take<std::uint32_t>(); left > 0; --left) {
        Path& ring = rings.emplace_back(take_path());
        if (!ring.empty() && ring.front() != ring.back()) ring.push_back(ring.front());
      }
      add_part(ShapeKind::kPolygon, std::move(rings));
    } else if (type <= kCollection) {
      take<std::uint32_t>();
    } else {
      refuse("a shape is curved. Turn it into straight segments first.");
    }
  }

  void add_part(ShapeKind kind, std::vector<Path> paths) {
    std::erase(paths, Path());
    if (paths.empty()) return;
    mixed_ = mixed_ || (!shape_.empty() && shape_.kind != kind);
    shape_.kind = kind;
    shape_.parts.push_back(std::move(paths));
  }

  std::string_view rest_;
  Shape shape_;
  bool mixed_ = false;
};

}  // namespace

Shape parse_wkb(std::string_view bytes) { return WkbReader(bytes).shape(); }

}  // namespace standoff::io
