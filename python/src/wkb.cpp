#include "wkb.h"

#include <cmath>
#include <cstdint>
#include <cstring>

#include "io/text.h"

namespace standoff::python {
namespace {

class WkbReader {
 public:
  explicit WkbReader(std::string_view bytes) : rest_(bytes) {}

  io::Shape shape() {
    // A collection is a count and then its members, so the leaves can be read in a row.
    while (!rest_.empty()) add_item();
    return mixed_ ? io::Shape() : std::move(shape_);
  }

 private:
  enum Type : std::uint32_t { kPoint = 1, kLine, kPolygon, kCollection = 7 };

  template <class Value>
  Value take() {
    Value value;
    if (rest_.size() < sizeof value) io::refuse("a shape's well-known binary is cut short.");
    std::memcpy(&value, rest_.data(), sizeof value);
    rest_.remove_prefix(sizeof value);
    return value;
  }

  io::Path take_path() {
    io::Path path;
    for (auto left = take<std::uint32_t>(); left > 0; --left) path.push_back(take<Point>());
    return path;
  }

  void add_item() {
    take<char>();
    const auto type = take<std::uint32_t>();
    if (type == kPoint) {
      const auto at = take<Point>();
      if (!std::isnan(at.x) || !std::isnan(at.y)) add_part(io::ShapeKind::kPoint, {io::Path{at}});
    } else if (type == kLine) {
      add_part(io::ShapeKind::kLine, {take_path()});
    } else if (type == kPolygon) {
      std::vector<io::Path> rings;
      for (auto left = take<std::uint32_t>(); left > 0; --left) rings.push_back(take_path());
      add_part(io::ShapeKind::kPolygon, std::move(rings));
    } else if (type <= kCollection) {
      take<std::uint32_t>();
    } else {
      io::refuse("a shape is curved. Turn it into straight segments first.");
    }
  }

  void add_part(io::ShapeKind kind, std::vector<io::Path> paths) {
    std::erase(paths, io::Path());
    if (paths.empty()) return;
    mixed_ = mixed_ || (!shape_.empty() && shape_.kind != kind);
    shape_.kind = kind;
    shape_.parts.push_back(std::move(paths));
  }

  std::string_view rest_;
  io::Shape shape_;
  bool mixed_ = false;
};

}  // namespace

io::Shape parse_wkb(std::string_view bytes) { return WkbReader(bytes).shape(); }

}  // namespace standoff::python
