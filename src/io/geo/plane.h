#pragma once

#include <memory>
#include <optional>
#include <string>

#include "io/geo/crs.h"
#include "io/layer.h"

namespace standoff::io {

/// The plane in which a market is solved, and its place on the Earth if that is known.
class Plane {
 public:
  /// Chooses a plane that is true to scale over the customers, and moves them into it.
  /// With `saved_crs`, that is the plane, as when a saved result is checked.
  [[nodiscard]] static Plane settle(Layer& customers, const ReadOptions& options,
                                    const std::string& saved_crs = "");
  /// The plane that reported these values.
  [[nodiscard]] static Plane recall(const std::string& crs, const std::string& source_crs,
                                    std::optional<double> metres_per_unit, double scale_error);

  /// Whether it has longitudes and latitudes.
  [[nodiscard]] bool geographic() const { return projection_ != nullptr; }
  /// Whether the customers were moved here from another system, and rounded to the millimetre.
  [[nodiscard]] bool reprojected() const { return crs_ != source_crs_; }
  /// Whether the customers came as longitudes and latitudes.
  [[nodiscard]] bool from_degrees() const { return from_degrees_; }
  /// Both are empty unless `geographic`.
  [[nodiscard]] const std::string& crs() const { return crs_; }
  [[nodiscard]] const std::string& source_crs() const { return source_crs_; }
  [[nodiscard]] std::optional<double> metres_per_unit() const { return metres_per_unit_; }
  /// The worst relative error of a distance within the market.
  [[nodiscard]] double scale_error() const { return scale_error_; }

  /// In WGS 84. The plane must be `geographic`.
  [[nodiscard]] Point lon_lat(Point p) const { return projection_->to_lon_lat(p); }
  /// The position in the customers' own system, or in WGS 84 with `lon_lat`, in the fewest digits
  /// that lead back to the same millimetre.
  [[nodiscard]] Point printable(Point p, bool lon_lat) const;
  /// A position in the system `crs`, brought here. It is infinite if that cannot be done.
  [[nodiscard]] Point bring(Point p, const std::string& crs) const;
  /// Moves a second file here. `market` bounds the customers.
  void bring(Layer& layer, const Box& market, const ReadOptions& options) const;

 private:
  void use(const CrsInfo& crs);
  void reproject(Layer& customers, const std::string& crs, const Options& run);
  void report_scale(const Layer& customers, const CrsInfo& source, const Notify& notify) const;

  std::string crs_;
  std::string source_crs_;
  std::optional<double> metres_per_unit_;
  double scale_error_ = 0;
  bool from_degrees_ = false;
  std::shared_ptr<const Projection> projection_;
  std::shared_ptr<const Projection> source_;
};

/// To the nearest thousandth of a unit.
[[nodiscard]] Point to_millimetre(Point p);

}  // namespace standoff::io
