#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>

#include "io/geo/datum_shift.h"
#include "io/geo/stereographic.h"
#include "standoff/market.h"
#include "standoff/options.h"

namespace standoff::io {

/// Between one system and WGS 84. A position that cannot be converted becomes infinite.
/// Threads may share one.
class Projection {
 public:
  /// `pipeline` is that of a shift chosen earlier. With none, PROJ picks one for each position.
  explicit Projection(std::string crs, std::string pipeline = "");
  ~Projection();

  /// A conformal plane in metres, with the given scale at its centre.
  [[nodiscard]] static std::string local_crs(Point centre, double scale) {
    return Stereographic{centre, scale}.crs();
  }

  /// From now on, uses the one datum shift that best suits these places of the system.
  void fix_shift(std::span<const Point> places);
  [[nodiscard]] const DatumShift& shift() const { return shift_; }
  /// Whether PROJ by itself would shift some of these positions differently. It tries a sample.
  [[nodiscard]] bool overrules_proj(std::span<const double> x, std::span<const double> y) const;

  [[nodiscard]] Point from_lon_lat(Point p) const;
  [[nodiscard]] Point to_lon_lat(Point p) const;
  void from_lon_lat(std::span<double> x, std::span<double> y, const Options& run) const;
  void to_lon_lat(std::span<double> x, std::span<double> y, const Options& run) const;
  /// `from_lon_lat` and then `to_millimetre`, with the same results. It is many times faster for a
  /// local plane. False if some position could not be converted.
  [[nodiscard]] bool to_millimetres(std::span<double> x, std::span<double> y,
                                    const Options& run) const;

 private:
  class Operation;
  void apply(bool forward, std::span<double> x, std::span<double> y, const Options& run) const;

  std::string crs_;
  DatumShift shift_;
  std::optional<Stereographic> local_;
  /// Null for WGS 84 itself.
  std::unique_ptr<Operation> operation_;
  mutable std::mutex mutex_;
};

/// To the nearest thousandth of a unit.
[[nodiscard]] Point to_millimetre(Point p);

}  // namespace standoff::io
