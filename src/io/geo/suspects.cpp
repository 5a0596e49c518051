#include "io/geo/suspects.h"

#include <cmath>

namespace standoff::io {
namespace {

// The thresholds in this file are judgements about ordinary files. Only messages depend on them,
// and whether WKT with no stated system is read as degrees.

/// The nearest land is over four degrees from longitude 0, latitude 0.
constexpr double kOpenSeaDegrees = 2;
/// A position is far from a market if it is this many times the market's size away.
constexpr double kFarInSizes = 3;

/// What is written for an unknown position: 0, 0 above all, but also -1, -1 or -999, -999.
bool is_placeholder(Point p) { return p.x == p.y && p.x == std::round(p.x); }

bool has_digits_beyond(double value, double per_unit) {
  return std::abs(value * per_unit - std::round(value * per_unit)) > 1e-6;
}

/// What it takes for positions to count as degrees.
struct DegreeTest {
  /// Some x must be no whole number of these parts of a unit.
  double per_unit;
  bool skips_placeholders;
  double most_longitude;
};
constexpr DegreeTest kAllRows = {10, false, 180.001};
// A drawn figure may have a corner at 0, 0 too, so the rest must be as fine as geocodes are.
constexpr DegreeTest kGeocoded = {100, true, 180.001};
constexpr DegreeTest kPastAntimeridian = {100, true, 360};

/// It stops at the first row of most planes.
bool passes(const DegreeTest& test, std::span<const double> x, std::span<const double> y) {
  Box box;
  bool fine = false;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (test.skips_placeholders && is_placeholder({x[i], y[i]})) continue;
    if (std::abs(x[i]) > test.most_longitude || std::abs(y[i]) > 180.001) return false;
    fine = fine || has_digits_beyond(x[i], test.per_unit);
    box.add({x[i], y[i]});
  }
  const auto fits = [](double low, double high) { return low >= -90 && high <= 90; };
  if (!fine || !(fits(box.low.y, box.high.y) || fits(box.low.x, box.high.x))) return false;
  // A plane's own coordinates tend to start near its origin; places on the globe do not.
  const double offset = std::max(std::abs(box.centre().x), std::abs(box.centre().y));
  const bool worldwide = box.width() > 1.8 * std::max(box.height(), 100.0) &&
                         box.low.x >= -180.001 && box.high.x <= 180.001;
  return (offset > 2 && offset > box.size()) || worldwide;
}

void tell_null_positions(const Layer& layer, std::int64_t rows, bool degrees,
                         const Notify& notify) {
  if (rows == 0) return;
  notify(Severity::kWarning,
         fmt::format("{}: {} often stands for an unknown position, but is taken as it is ({}). "
                     "Correct or remove such rows.",
                     layer.source, degrees ? "longitude 0, latitude 0" : "x 0, y 0",
                     counted(rows, "row")));
}

}  // namespace

bool looks_like_degrees(std::span<const double> x, std::span<const double> y) {
  return passes(kAllRows, x, y) || passes(kGeocoded, x, y);
}

void check_degrees(const Layer& customers, const Box& box, const Notify& notify) {
  // Rasters and arrays in memory have not been through a table reader's checks.
  const bool all_fit = is_lon_lat(box.low) && is_lon_lat(box.high);
  for (std::size_t i = 0; !all_fit && i < customers.size(); ++i) {
    if (is_lon_lat(customers.position(i))) continue;
    refuse("{}: position {} ({}, {}) is no longitude and latitude. Use --crs or --planar.",
           customers.source, i + 1, customers.x[i], customers.y[i]);
  }
  if ((box.high.y < -60 || box.low.y > 72) && box.low.x >= -60 && box.high.x <= 72) {
    notify(Severity::kWarning,
           customers.source +
               ": every position is near a pole, so the axes look swapped. Longitude "
               "comes first; --x and --y can exchange them.");
  }
}

bool warn_of_bare_degrees(const Layer& customers, const Notify& notify) {
  const auto x = customers.x.view();
  const auto y = customers.y.view();
  if (!looks_like_degrees(x, y) && !passes(kPastAntimeridian, x, y)) return false;
  notify(Severity::kWarning,
         customers.source +
             ": x and y look like degrees, but are taken as a plane. If they "
             "are longitude and latitude, add --crs EPSG:4326; if not, --planar.");
  return true;
}

void warn_of_degrees_in_plane(const Layer& layer, bool placed, const ReadOptions& options) {
  if (!options.crs.empty() && placed) return;
  if (!passes(kGeocoded, layer.x.view(), layer.y.view())) return;
  options.notify(
      Severity::kWarning,
      fmt::format("{}: its positions look like degrees, but are taken as a plane's. If "
                  "they are longitude and latitude, {}add {} EPSG:4326.",
                  layer.source, placed ? "" : "name the customers' system with --crs, and ",
                  options.flag("crs")));
}

bool is_far_from_origin(const Box& box) {
  return box.size() > 0 && !box.grown(kFarInSizes * box.size()).contains({0, 0});
}

void warn_of_null_positions(const Layer& layer, const Box& box, bool degrees,
                            const Notify& notify) {
  // In a plane, the others must all lie to one side, so that 0, 0 is on the edge of the box.
  const bool on_edge = box.low.x == 0 || box.low.y == 0 || box.high.x == 0 || box.high.y == 0;
  if (!box.contains({0, 0}) || !(degrees || on_edge)) return;
  // No other position is this near to 0, 0 if that is far from them all.
  const double clearing = degrees ? kOpenSeaDegrees : box.size() * kFarInSizes / (kFarInSizes + 1);
  std::int64_t rows = 0;
  for (std::size_t i = 0; i < layer.size(); ++i) {
    if (std::abs(layer.x[i]) > clearing || std::abs(layer.y[i]) > clearing) continue;
    if (layer.position(i) != Point{0, 0}) return;
    ++rows;
  }
  if (!degrees && rows > 0) {
    // Neither does a figure with a corner at 0, 0 count, nor one with only a few others.
    constexpr std::size_t kFewestOthers = 3;
    Box others;
    for (std::size_t i = 0; i < layer.size(); ++i) {
      if (layer.position(i) != Point{0, 0}) others.add(layer.position(i));
    }
    if (layer.size() - rows < kFewestOthers || !is_far_from_origin(others)) return;
  }
  tell_null_positions(layer, rows, degrees, notify);
}

void warn_of_null_positions(const Layer& layer, bool degrees, const Notify& notify) {
  std::int64_t rows = 0;
  for (std::size_t i = 0; i < layer.size(); ++i) {
    bool null = layer.position(i) == Point{0, 0};
    if (!layer.shapes.empty()) {
      for_each_path(layer.shapes[i], [&](const Path& path) {
        null = null || std::ranges::find(path, Point{0, 0}) != path.end();
      });
    }
    rows += null ? 1 : 0;
  }
  tell_null_positions(layer, rows, degrees, notify);
}

void warn_of_unplaced_crs(const Layer& layer, const CrsInfo& crs, const ReadOptions& options) {
  if (options.planar || !options.crs.empty()) return;
  const std::string code = namesake_code(layer.crs);
  const std::string flag = options.flag("crs");
  const bool customers = options.role == Role::kCustomers;
  options.notify(
      Severity::kWarning,
      fmt::format(
          "{}: its coordinate system {} has no definition that places it on the Earth, so "
          "it is taken to be {}. {}{}.",
          layer.source, crs.name, customers ? "a plane that is true to scale" : "the customers'",
          code.empty()
              ? fmt::format("If it is a map projection, give its WKT or PROJ string with {}", flag)
              : fmt::format("That is the name of {0}: if it is that system, add {1} {0}", code,
                            flag),
          customers ? "; if not, --planar" : ""));
}

}  // namespace standoff::io
