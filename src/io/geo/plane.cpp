#include "io/geo/plane.h"

#include "io/geo/scale.h"
#include "io/number.h"

namespace standoff::io {
namespace {

constexpr double kTrueToScale = 0.005;
constexpr double kWarnAbove = 0.01;
constexpr double kRefuseAbove = 0.1;

std::string percent(double part) {
  if (part < 1e-5) return "0.001%";
  return part < 1 ? fmt::format("{:.2g}%", 100 * part) : fmt::format("{:.0f}%", 100 * part);
}

[[noreturn]] void refuse_wide(const std::string& source, double error) {
  refuse(
      "{}: the market is too wide for one plane: distances would be off by {}, and the limit is "
      "10%. Split it with --by COLUMN, or take the coordinates as they are with --planar.",
      source, error < 0.99 ? percent(error) : "100% or more");
}

void require_finite(const Layer& layer, const std::string& crs) {
  for (std::size_t i = 0; i < layer.size(); ++i) {
    if (!std::isfinite(layer.x[i]) || !std::isfinite(layer.y[i])) {
      refuse("{}: position {} cannot be projected from {}. Check the coordinates and their system.",
             layer.source, i + 1, describe_crs(crs).name);
    }
  }
}

/// Arrays in memory have not been through a reader's checks.
void check_degrees(const Layer& layer, const Notify& notify) {
  Box box;
  for (std::size_t i = 0; i < layer.size(); ++i) {
    if (!is_lon_lat(layer.position(i))) {
      refuse("{}: position {} ({}, {}) is no longitude and latitude. Use --crs or --planar.",
             layer.source, i + 1, layer.x[i], layer.y[i]);
    }
    box.add(layer.position(i));
  }
  if ((box.high.y < -60 || box.low.y > 72) && box.low.x >= -60 && box.high.x <= 72) {
    notify(Severity::kWarning,
           layer.source +
               ": every position is near a pole, so the axes look swapped. Longitude "
               "comes first; --x and --y can exchange them.");
  }
}

/// Geocoders put what they cannot find at 0, 0, which is in the open sea.
void warn_of_null_positions(const Layer& layer, const Notify& notify) {
  std::int64_t count = 0;
  for (std::size_t i = 0; i < layer.size(); ++i) {
    if (std::abs(layer.x[i]) > 2 || std::abs(layer.y[i]) > 2) continue;
    if (layer.position(i) != Point{0, 0}) return;
    ++count;
  }
  if (count == 0) return;
  notify(Severity::kWarning,
         fmt::format("{}: longitude 0, latitude 0 often stands for an unknown position, but is "
                     "taken as it is ({}). Correct or remove such rows.",
                     layer.source, counted(count, "row")));
}

void round_to_millimetres(Layer& layer) {
  const std::span<double> x = layer.x.edit();
  const std::span<double> y = layer.y.edit();
  for (std::size_t i = 0; i < x.size(); ++i) {
    const Point p = to_millimetre({x[i], y[i]});
    x[i] = p.x;
    y[i] = p.y;
  }
}

Box extent(const Layer& layer) {
  Box box = bounds(layer.x.view(), layer.y.view());
  for (const Shape& shape : layer.shapes) {
    for_each_path(shape, [&](const Path& path) {
      for (const Point p : path) box.add(p);
    });
  }
  return box;
}

bool near(const Box& a, const Box& b) {
  const Box reach = a.grown(3 * std::max(a.size(), b.size()));
  return reach.low.x <= b.high.x && b.low.x <= reach.high.x && reach.low.y <= b.high.y &&
         b.low.y <= reach.high.y;
}

/// A plane of this system's own, or a local one, for positions that are already projected.
bool keeps_own_plane(const Projection& source, const std::vector<Point>& places, double error) {
  if (error <= kTrueToScale) return true;
  std::vector<double> lon;
  std::vector<double> lat;
  for (const Point p : places) {
    const Point angle = source.to_lon_lat(p);
    lon.push_back(angle.x);
    lat.push_back(angle.y);
  }
  return std::isfinite(error) && error <= local_plane(lon, lat).error;
}

}  // namespace

Point to_millimetre(Point p) {
  return {std::round(p.x * 1000) / 1000 + 0.0, std::round(p.y * 1000) / 1000 + 0.0};
}

void Plane::use(const CrsInfo& crs) {
  crs_ = crs.id;
  metres_per_unit_ = crs.metres_per_unit;
  projection_ = crs_ == source_crs_ ? source_ : std::make_shared<Projection>(crs_);
}

/// An empty `crs` asks for a local plane.
void Plane::reproject(Layer& customers, const std::string& crs, const Options& run) {
  source_->to_lon_lat(customers.x.edit(), customers.y.edit(), run);
  require_finite(customers, source_crs_);
  if (crs.empty()) {
    const LocalPlane local = local_plane(customers.x.view(), customers.y.view());
    if (local.error > kRefuseAbove) refuse_wide(customers.source, local.error);
    use(describe_crs(local.crs));
  } else {
    use(describe_crs(crs));
  }
  projection_->from_lon_lat(customers.x.edit(), customers.y.edit(), run);
  require_finite(customers, source_crs_);
  round_to_millimetres(customers);
  customers.crs = crs_;
}

void Plane::report_scale(const Layer& customers, const CrsInfo& source,
                         const Notify& notify) const {
  const std::string how = !reprojected()   ? "solved in its own plane, " + source.name
                          : source.degrees ? "projected to a local plane in metres"
                                           : source.name +
                                                 " is not true to scale here, so it is "
                                                 "projected to a local plane in metres";
  notify(scale_error_ > kWarnAbove ? Severity::kWarning : Severity::kNote,
         fmt::format("{}: {}; the scale error of distances is at most {}.", customers.source, how,
                     percent(scale_error_)));
}

Plane Plane::settle(Layer& customers, const ReadOptions& options, const std::string& saved_crs) {
  Plane plane;
  if (customers.crs.empty()) {
    if (!options.planar && looks_like_degrees(customers.x.view(), customers.y.view())) {
      options.notify(Severity::kWarning,
                     customers.source +
                         ": x and y look like degrees, but are taken as a plane. If they are "
                         "longitude and latitude, add --crs EPSG:4326; if not, --planar.");
    }
    return plane;
  }
  const CrsInfo source = describe_crs(customers.crs);
  if (!source.on_earth || (options.planar && source.degrees)) {
    plane.metres_per_unit_ = source.metres_per_unit;
    customers.crs.clear();
    return plane;
  }
  plane.source_crs_ = source.id;
  plane.from_degrees_ = source.degrees;
  plane.source_ = std::make_shared<Projection>(source.id);
  const auto places = [&] { return outline(customers.x.view(), customers.y.view()); };
  const auto measure = [&](const std::vector<Point>& at) {
    plane.scale_error_ =
        io::scale_error(*plane.projection_, plane.metres_per_unit_.value_or(1), at);
  };
  bool keep = false;
  if (source.degrees) {
    check_degrees(customers, options.notify);
    warn_of_null_positions(customers, options.notify);
  } else {
    const std::vector<Point> own = places();
    plane.use(source);
    measure(own);
    keep = options.planar ||
           (saved_crs.empty() ? keeps_own_plane(*plane.source_, own, plane.scale_error_)
                              : describe_crs(saved_crs).id == source.id);
  }
  if (!keep) {
    plane.reproject(customers, saved_crs, options.run);
    measure(places());
  }
  if (plane.scale_error_ > kRefuseAbove && !options.planar) {
    refuse_wide(customers.source, plane.scale_error_);
  }
  plane.report_scale(customers, source, options.notify);
  return plane;
}

Plane Plane::recall(const std::string& crs, const std::string& source_crs,
                    std::optional<double> metres_per_unit, double scale_error) {
  Plane plane;
  if (!crs.empty()) {
    plane.source_crs_ = source_crs;
    plane.from_degrees_ = describe_crs(source_crs).degrees;
    plane.source_ = std::make_shared<Projection>(source_crs);
    plane.use({.id = crs});
  }
  plane.metres_per_unit_ = metres_per_unit;
  plane.scale_error_ = scale_error;
  return plane;
}

Point Plane::printable(Point p, bool in_lon_lat) const {
  const Point exact = in_lon_lat ? lon_lat(p) : source_->from_lon_lat(lon_lat(p));
  if (to_millimetre(p) != p) return exact;
  for (int decimals = in_lon_lat ? 6 : 2; decimals <= 10; ++decimals) {
    const Point typed = {round_to(exact.x, decimals), round_to(exact.y, decimals)};
    if (bring(typed, in_lon_lat ? kLonLat : source_crs_) == p) return typed;
  }
  return exact;
}

Point Plane::bring(Point p, const std::string& crs) const {
  if (crs == crs_) return p;
  const Point angle = crs == source_crs_ ? source_->to_lon_lat(p) : Projection(crs).to_lon_lat(p);
  return to_millimetre(projection_->from_lon_lat(angle));
}

void Plane::bring(Layer& layer, const Box& market, const ReadOptions& options) const {
  const CrsInfo own = layer.crs.empty() ? CrsInfo() : describe_crs(layer.crs);
  if (!geographic() && !layer.crs.empty() && !options.planar) {
    if (own.degrees && !near(market, extent(layer))) {
      refuse(
          "{}: it is in longitude and latitude, but the customers' coordinate system is unknown. "
          "Name theirs with --crs.",
          layer.source);
    }
    options.notify(Severity::kNote, layer.source +
                                        ": the customers' coordinate system is unknown, so its "
                                        "coordinates are taken as they are. See --crs.");
  }
  const std::string from = layer.crs.empty() || !own.on_earth ? source_crs_ : own.id;
  if (geographic() && from != crs_) {
    const Projection source(from);
    source.to_lon_lat(layer.x.edit(), layer.y.edit(), options.run);
    projection_->from_lon_lat(layer.x.edit(), layer.y.edit(), options.run);
    require_finite(layer, from);
    round_to_millimetres(layer);
    for (Shape& shape : layer.shapes) {
      for_each_path(shape, [&](Path& path) {
        for (Point& p : path) {
          p = to_millimetre(projection_->from_lon_lat(source.to_lon_lat(p)));
          if (!std::isfinite(p.x + p.y)) {
            refuse("{}: a shape reaches too far from the customers. Clip it.", layer.source);
          }
        }
      });
    }
  }
  layer.crs = crs_;
  if (market.size() > 0 && !near(market, extent(layer))) {
    options.notify(Severity::kWarning,
                   layer.source +
                       ": it lies far from the customers. Check its coordinate system, "
                       "and that its axes are not swapped.");
  }
}

}  // namespace standoff::io
