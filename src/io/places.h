#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "io/layer.h"
#include "standoff/planning.h"

namespace standoff::io {

/// One way to say where the leader may open.
struct PlaceKind {
  /// The option that names the file, and `kind` in results.
  std::string_view option;
  Role role;
  ShapeKind shape;
  /// What a row is called in a summary, and its role in a features.
  std::string_view noun;
  std::string_view feature_role;
};

inline constexpr std::array kPlaceKinds = {
    PlaceKind{"within", Role::kPolygons, ShapeKind::kPolygon, "zone", "zone"},
    PlaceKind{"along", Role::kLines, ShapeKind::kLine, "line", "road"},
    PlaceKind{"among", Role::kSites, ShapeKind::kPoint, "site", "candidate"},
};

[[nodiscard]] std::vector<Point> row_positions(const Layer& layer);

/// Zones, lines or sites in the market's plane, a shape for each row of their file.
struct Places {
  const PlaceKind* kind;
  std::vector<Shape> shapes;
  Columns columns{};

  [[nodiscard]] static Places from(const PlaceKind& kind, Layer layer);
};

/// The places' parts in one list, as the solver takes them.
class PlaceParts {
 public:
  explicit PlaceParts(const Places& places);

  /// A view of this object.
  [[nodiscard]] Allowed allowed() const;
  [[nodiscard]] std::size_t row_of(std::size_t part) const;
  /// The position in the list of a row's first part.
  [[nodiscard]] std::size_t first_of(std::size_t row) const { return firsts_[row]; }

 private:
  ShapeKind kind_;
  std::vector<Polygon> polygons_;
  std::vector<Polyline> lines_;
  std::vector<Point> points_;
  std::vector<std::size_t> firsts_;
};

}  // namespace standoff::io
