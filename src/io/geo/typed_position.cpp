#include "io/geo/typed_position.h"

#include <cmath>

#include "io/distance.h"

namespace standoff::io {

Point place_typed(const std::string& text, const std::string& flag, const std::string& system,
                  const Dataset& market, const Notify& notify) {
  const Plane& plane = market.plane;
  const Point typed = parse_position(text, flag);
  if (system == "plane" || (system.empty() && !plane.geographic())) return typed;
  if (!plane.geographic()) {
    refuse("{}-crs needs the customers' own coordinate system. Name that with --crs.", flag);
  }
  // Angles are typed as they are printed, in WGS 84, whatever the customers' own datum.
  CrsInfo crs = describe_crs(system.empty() ? plane.source_crs() : system);
  if (system.empty() && crs.degrees && crs.id != kLonLat) {
    notify(Severity::kNote,
           fmt::format("{0} is read in WGS 84, not in {1}. See {0}-crs.", flag, crs.name));
    crs = describe_crs(kLonLat);
  }
  const Box nearby = market.bounds.grown(market.bounds.size() + 1e5);
  const Point placed = plane.bring(typed, crs.id);
  const bool possible = std::isfinite(placed.x + placed.y) && (!crs.degrees || is_lon_lat(typed));
  if (possible && nearby.contains(placed)) return placed;

  const auto fits_as_degrees = [&](Point p) {
    return is_lon_lat(p) && nearby.contains(plane.bring(p, kLonLat));
  };
  const std::string place = fmt::format("{} {}, in {},", flag, text, crs.name);
  const auto read_as = [&](std::string_view meaning, Point position) {
    notify(Severity::kWarning,
           fmt::format("{} is nowhere near the market, so it is read as {}. See {}-crs.", place,
                       meaning, flag));
    return position;
  };
  if (system.empty() && fits_as_degrees(typed)) {
    return read_as("longitude and latitude", plane.bring(typed, kLonLat));
  }
  const bool swapped = fits_as_degrees({typed.y, typed.x});
  // A local plane is 10% out of scale at this distance from its centre.
  constexpr double kReach = 4e6;
  const bool reached =
      possible && (!plane.reprojected() || std::hypot(placed.x, placed.y) < kReach);
  if (system.empty() && !swapped && !(crs.degrees ? possible : reached) && nearby.contains(typed)) {
    return read_as("a result's x and y", typed);
  }
  const std::string hint = swapped ? "The axes look swapped: longitude comes first."
                                   : fmt::format("Check it, or name its system with {}-crs.", flag);
  if (!reached) refuse("{} is not within reach of the market. {}", place, hint);
  notify(Severity::kWarning, fmt::format("{} is far from the market. {}", place, hint));
  return placed;
}

}  // namespace standoff::io
