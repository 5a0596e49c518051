#include "io/geo/typed_position.h"

#include <cmath>

#include "io/distance.h"

namespace standoff::io {
namespace {

/// With no coordinate system, nothing can convert a position that was typed in another.
void warn_if_foreign(Point typed, const std::string& place, const std::string& flag,
                     const Dataset& market, const Notify& notify) {
  // Judgements: a site this many market sizes away is no site for it, and a plane this large is in
  // metres or feet, where nobody means hundredths beside its origin.
  constexpr double kFarInSizes = 10;
  constexpr double kLargePlane = 1000;
  const Box& box = market.bounds;
  if (market.input.planar || box.contains(typed)) return;
  const bool far = !box.grown(kFarInSizes * box.size()).contains(typed);
  const bool fine = typed.x != std::round(typed.x) || typed.y != std::round(typed.y);
  if (is_lon_lat(typed) && !is_lon_lat(box.centre()) &&
      (far || (fine && box.size() > kLargePlane))) {
    notify(Severity::kWarning,
           fmt::format("{} looks like longitude and latitude, but is taken as x and y, since the "
                       "customers' coordinate system is unknown. Name that with --crs, and add "
                       "{}-crs EPSG:4326; if it is x and y, add --planar.",
                       place, flag));
  } else if (far && box.size() > 0) {
    notify(Severity::kWarning,
           fmt::format("{} is far from the market. If it is in another coordinate system, name "
                       "the customers' with --crs, and its own with {}-crs.",
                       place, flag));
  }
}

}  // namespace

Point place_typed(const std::string& text, const std::string& flag, const std::string& system,
                  const Dataset& market, const Notify& notify) {
  const Plane& plane = market.plane;
  const Point typed = parse_position(text, flag);
  if (system == "plane") return typed;
  if (system.empty() && !plane.geographic()) {
    warn_if_foreign(typed, flag + " " + text, flag, market, notify);
    return typed;
  }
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
  if (const DatumShift shift = plane.projection_of(crs.id)->shift();
      shift.name != plane.shift().name) {
    report_shift(shift, crs.id, flag, flag + "-crs", notify);
  }
  // A whole country is near the origin of its grid, where degrees land if they are taken as metres.
  const bool is_meant_in_degrees = system.empty() && !crs.degrees && is_lon_lat(typed) &&
                                   !market.bounds.contains(placed) &&
                                   market.bounds.contains(plane.bring(typed, kLonLat));
  if (possible && nearby.contains(placed) && !is_meant_in_degrees) return placed;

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
