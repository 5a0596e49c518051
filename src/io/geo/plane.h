#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/geo/crs.h"
#include "io/geo/projection.h"
#include "io/layer.h"

namespace standoff::io {

/// The plane in which a market is solved, and its place on the Earth if that is known.
class Plane {
 public:
  /// Chooses a plane that is true to scale over the customers, and moves them into it.
  /// With `saved_crs`, that is the plane, as when a saved result is checked.
  /// `box` bounds the customers, before and after.
  [[nodiscard]] static Plane settle(Layer& customers, Box& box, const ReadOptions& options,
                                    const std::string& saved_crs = "");
  /// The plane that reported these values. `pipeline` is that of its `shift`, if it was kept.
  [[nodiscard]] static Plane recall(const std::string& crs, const std::string& source_crs,
                                    std::optional<double> metres_per_unit, double scale_error,
                                    const std::string& pipeline = "");
  /// This plane as the first release had it, with a datum shift picked for each position.
  [[nodiscard]] Plane with_any_shift() const {
    return recall(crs_, source_crs_, metres_per_unit_, scale_error_);
  }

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

  // The plane must be `geographic` for all that follows, but for bringing a layer.

  /// Between WGS 84 and this plane, and between WGS 84 and the customers' own system.
  [[nodiscard]] const Projection& projection() const { return *projection_; }
  [[nodiscard]] const Projection& source() const { return *source_; }
  /// Between WGS 84 and any system, by the datum shift that suits this market.
  [[nodiscard]] std::shared_ptr<const Projection> projection_of(const std::string& crs) const;
  /// From the customers' datum to WGS 84.
  [[nodiscard]] const DatumShift& shift() const { return source_->shift(); }

  /// In WGS 84.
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
  void move_here(Layer& layer, const CrsInfo& crs, const Box& market,
                 const ReadOptions& options) const;
  [[nodiscard]] bool is_far_from_origin_of(const Projection& system, bool degrees,
                                           const Box& market) const;
  void report_scale(const Layer& customers, const CrsInfo& source, const Notify& notify) const;

  std::string crs_;
  std::string source_crs_;
  std::optional<double> metres_per_unit_;
  double scale_error_ = 0;
  bool from_degrees_ = false;
  /// The customers' bare coordinates look like degrees.
  bool like_degrees_ = false;
  /// Longitudes and latitudes in and around the market.
  std::vector<Point> landmarks_;
  std::shared_ptr<const Projection> projection_;
  std::shared_ptr<const Projection> source_;
};

/// The box round a layer's positions.
[[nodiscard]] Box bounds(const Layer& layer, const Options& run);

}  // namespace standoff::io
