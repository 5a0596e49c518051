#pragma once

#include <array>
#include <string_view>
#include <vector>

#include "io/geo/dataset.h"
#include "questions/option.h"
#include "standoff/planning.h"

namespace standoff::questions {

/// One way to say where the leader may open.
struct PlaceKind {
  /// The option that names the file, and `kind` in results.
  Option option;
  io::ShapeKind shape;
  /// What a row is called in a summary, and its role as a feature.
  std::string_view noun;
  std::string_view feature_role;
};

inline constexpr std::array kPlaceKinds = {
    PlaceKind{{"within", Type::kPolygons, "FILE", "Open inside these polygons"},
              io::ShapeKind::kPolygon,
              "zone",
              "zone"},
    PlaceKind{{"along", Type::kLines, "FILE", "Open on these lines"},
              io::ShapeKind::kLine,
              "line",
              "road"},
    PlaceKind{{"among", Type::kPoints, "FILE", "Open at one of these sites"},
              io::ShapeKind::kPoint,
              "site",
              "candidate"},
};

/// Zones, lines or sites in the market's plane, a shape for each row of their file.
struct Places {
  const PlaceKind* kind;
  std::vector<io::Shape> shapes;
  io::Columns columns{};

  [[nodiscard]] static Places from(const PlaceKind& kind, const io::Layer& layer);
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
  io::ShapeKind kind_;
  std::vector<Polygon> polygons_;
  std::vector<Polyline> lines_;
  std::vector<Point> points_;
  std::vector<std::size_t> firsts_;
};

}  // namespace standoff::questions
