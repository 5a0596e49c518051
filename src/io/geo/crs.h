#pragma once

// Coordinate reference systems, through PROJ. East always comes before north.

#include <cmath>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "standoff/market.h"
#include "standoff/options.h"

namespace standoff::io {

/// Longitude and latitude in WGS 84.
inline constexpr const char* kLonLat = "EPSG:4326";

[[nodiscard]] inline bool is_lon_lat(Point p) {
  return p.x >= -180.001 && p.x <= 360 && std::abs(p.y) <= 90;
}

/// Whether unlabelled positions are more likely degrees than a plane's coordinates.
[[nodiscard]] bool looks_like_degrees(std::span<const double> x, std::span<const double> y);

struct CrsInfo {
  /// Its code, such as "EPSG:3035", or else its full definition.
  std::string id{};
  std::string name{};
  bool degrees = false;
  /// False for a local grid, such as a site plan's.
  bool on_earth = true;
  std::optional<double> metres_per_unit{};
};

/// Throws an InputError if PROJ does not know the system.
[[nodiscard]] CrsInfo describe_crs(const std::string& crs);

/// Between one system and WGS 84. A position that cannot be converted becomes infinite.
/// Threads may share one.
class Projection {
 public:
  explicit Projection(std::string crs);
  ~Projection();

  /// A conformal plane in metres, with the given scale at its centre.
  [[nodiscard]] static std::string local_crs(Point centre, double scale);

  [[nodiscard]] Point from_lon_lat(Point p) const;
  [[nodiscard]] Point to_lon_lat(Point p) const;
  void from_lon_lat(std::span<double> x, std::span<double> y, const Options& run) const;
  void to_lon_lat(std::span<double> x, std::span<double> y, const Options& run) const;

 private:
  class Operation;
  void apply(bool forward, std::span<double> x, std::span<double> y, const Options& run) const;

  std::string crs_;
  std::unique_ptr<Operation> operation_;
  mutable std::mutex mutex_;
};

}  // namespace standoff::io
