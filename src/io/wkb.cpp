// Well-known binary, in ISO's form and in PostGIS's.

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>

#include "io/shape.h"

namespace standoff::io {
namespace {

class WkbReader {
 public:
  WkbReader(std::string_view bytes, int& epsg) : rest_(bytes), epsg_(epsg) {}

  std::optional<Shape> shape() {
    // A collection is a count and then its members, so the leaves can be read in a row.
    for (; valid_ && items_left_ > 0; --items_left_) add_item();
    if (!valid_ || !rest_.empty()) return std::nullopt;
    return std::move(shape_);
  }

 private:
  enum Type : std::uint32_t { kPoint = 1, kLine, kPolygon, kCollection = 7 };
  enum PostgisFlag : std::uint32_t { kHasZ = 1U << 31, kHasM = 1U << 30, kHasSystem = 1U << 29 };

  template <class Value>
  Value take() {
    std::array<char, sizeof(Value)> bytes{};
    valid_ = valid_ && rest_.size() >= bytes.size();
    rest_.remove_prefix(rest_.copy(bytes.data(), bytes.size()));
    if (swapped_) std::ranges::reverse(bytes);
    return std::bit_cast<Value>(bytes);
  }

  Point take_point() {
    const Point at = {take<double>(), take<double>()};
    for (int i = 0; i < further_axes_; ++i) take<double>();
    return at;
  }

  Path take_path() {
    Path path;
    for (auto left = take<std::uint32_t>(); valid_ && left > 0; --left)
      path.push_back(take_point());
    return path;
  }

  void add_item() {
    const auto little_endian = take<std::uint8_t>();
    swapped_ = (little_endian == 1) != (std::endian::native == std::endian::little);
    const auto code = take<std::uint32_t>();
    if ((code & kHasSystem) != 0) epsg_ = take<std::int32_t>();
    // ISO adds 1000 for Z, 2000 for M and 3000 for both.
    const std::uint32_t iso = code & ~(kHasZ | kHasM | kHasSystem);
    const std::uint32_t type = iso % 1000;
    valid_ = valid_ && little_endian <= 1 && iso < 4000 && type >= kPoint && type <= kCollection;
    further_axes_ = std::popcount(code & (kHasZ | kHasM)) + std::popcount(iso / 1000);
    if (type == kPoint) {
      const Point at = take_point();
      if (!std::isnan(at.x) || !std::isnan(at.y)) shape_.add(ShapeKind::kPoint, {Path{at}});
    } else if (type == kLine) {
      shape_.add(ShapeKind::kLine, {take_path()});
    } else if (type == kPolygon) {
      std::vector<Path> rings;
      for (auto left = take<std::uint32_t>(); valid_ && left > 0; --left)
        rings.push_back(take_path());
      shape_.add(ShapeKind::kPolygon, std::move(rings));
    } else {
      items_left_ += take<std::uint32_t>();
    }
  }

  std::string_view rest_;
  int& epsg_;
  Shape shape_;
  std::uint64_t items_left_ = 1;
  int further_axes_ = 0;
  bool swapped_ = false;
  bool valid_ = true;
};

}  // namespace

std::optional<Shape> parse_wkb(std::string_view bytes, int& epsg) {
  return WkbReader(bytes, epsg).shape();
}

}  // namespace standoff::io
