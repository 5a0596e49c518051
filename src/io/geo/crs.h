#pragma once

// Coordinate reference systems, through PROJ. East always comes before north.

#include <cmath>
#include <optional>
#include <span>
#include <string>

#include "io/geo/projection.h"
#include "standoff/market.h"

namespace standoff::io {

/// Longitude and latitude in WGS 84.
inline constexpr const char* kLonLat = "EPSG:4326";

/// Longitudes may run on past the antimeridian, as files that keep the Pacific whole have them.
[[nodiscard]] inline bool is_lon_lat(Point p) {
  return std::abs(p.x) <= 360 && std::abs(p.y) <= 90;
}

/// Whether unlabelled positions are more likely degrees than a plane's coordinates.
[[nodiscard]] bool looks_like_degrees(std::span<const double> x, std::span<const double> y);

struct CrsInfo {
  /// Its code, such as "EPSG:3035", or its full definition if PROJ knows no code for it.
  std::string id{};
  std::string name{};
  bool degrees = false;
  /// False for a local grid, such as a site plan's, and for a name that came with no definition.
  bool on_earth = true;
  std::optional<double> metres_per_unit{};
};

/// Throws an InputError if PROJ does not know the system.
[[nodiscard]] CrsInfo describe_crs(const std::string& crs);

/// Whether PROJ's database has this code, such as "EPSG:3035". A file may be newer than it.
[[nodiscard]] bool is_known_crs(const std::string& code);

/// The code of the projected system that has the same name as `crs`. Empty if there is none.
[[nodiscard]] std::string namesake_code(const std::string& crs);

}  // namespace standoff::io
