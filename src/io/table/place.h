#pragma once

// A whole position in one cell: a shape, a pair of numbers, or the code of a grid's cell.

#include <optional>
#include <string_view>

#include "io/shape.h"

namespace standoff::io {

/// In the order of preference, where a table has several.
enum class PlaceForm {
  kWkt,       ///< POINT (2.35 48.85)
  kPostgis,   ///< SRID=4326;POINT (2.35 48.85), or well-known binary in hexadecimal.
  kGridCode,  ///< 1kmN2689E4337 or CRS3035RES200mN2029800E4252400, for the cell's centre.
  kPair,      ///< 48.85, 2.35
};

struct Place {
  /// A pair is in the order written, unless letters such as N and E say which is which.
  Shape shape;
  PlaceForm form = PlaceForm::kWkt;
  /// The EPSG code that the cell states, or 0.
  int epsg = 0;
  /// The side of a grid's cell, in metres.
  double side = 0;
  /// A pair whose letters gave its order.
  bool lettered = false;
};

[[nodiscard]] std::optional<Place> parse_place(std::string_view cell);

/// The name of the system of codes, such as "H3", that a column seems to hold and that
/// `parse_place` cannot read. Empty if there is none.
[[nodiscard]] std::string_view unread_code(std::string_view name, std::string_view cell);

}  // namespace standoff::io
