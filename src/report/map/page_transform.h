#pragma once

#include "io/geo/plane.h"
#include "io/json/json.h"

namespace standoff::report::map {

inline constexpr double kMetresPerDegree = 111'700;

/// From a market's plane to the coordinates of a page.
class PageTransform {
 public:
  /// To longitude and latitude if Web Mercator can show `view`. Otherwise it changes nothing.
  PageTransform(const io::Plane& plane, const io::Box& view);
  /// Changes nothing.
  PageTransform() = default;

  [[nodiscard]] bool on_earth() const { return plane_ != nullptr; }

  /// Longitudes run on past ±180 rather than jump. Not finite where there is no such place.
  [[nodiscard]] Point operator()(Point p) const;
  [[nodiscard]] io::Box operator()(const io::Box& box) const;
  /// Whether `append` would add the point.
  [[nodiscard]] bool shows(Point p) const;

  /// The way back, to the millimetre on the Earth. Not finite where the plane has no such place.
  [[nodiscard]] Point to_plane(Point p) const;
  [[nodiscard]] io::Box to_plane(const io::Box& box) const;

  /// Appends x and y with no more digits than it takes to be within `error`, in the plane's units.
  void append(io::Json& list, Point p, double error) const;

 private:
  const io::Plane* plane_ = nullptr;
  double middle_ = 0;
};

}  // namespace standoff::report::map
