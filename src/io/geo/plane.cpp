#include "io/geo/plane.h"

#include "io/geo/scale.h"
#include "io/geo/suspects.h"
#include "io/number.h"
#include "market/work.h"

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

void note_earlier_shifts(const Projection& source, const Layer& layer, const ReadOptions& options) {
  if (source.overrules_proj(layer.x.view(), layer.y.view())) {
    options.misread("did not move all positions to WGS 84 by one datum shift");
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
  return std::isfinite(error) && error <= local_plane(lon, lat, {}).error;
}

}  // namespace

Box bounds(const Layer& layer, const Options& run) {
  std::vector<Box> parts(Work::chunks(layer.size()));
  Work(run).each_chunk(layer.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    parts[chunk] =
        bounds(layer.x.view().subspan(first, count), layer.y.view().subspan(first, count));
  });
  Box box;
  for (const Box& part : parts) {
    box.add(part.low);
    box.add(part.high);
  }
  return box;
}

void Plane::use(const CrsInfo& crs) {
  crs_ = crs.id;
  metres_per_unit_ = crs.metres_per_unit;
  projection_ = crs_ == source_crs_ ? source_ : std::make_shared<Projection>(crs_);
}

/// An empty `crs` asks for a local plane.
void Plane::reproject(Layer& customers, const std::string& crs, const Options& run) {
  source_->to_lon_lat(customers.x.edit(), customers.y.edit(), run);
  if (source_crs_ != kLonLat) require_finite(customers, source_crs_);
  if (crs.empty()) {
    const LocalPlane local = local_plane(customers.x.view(), customers.y.view(), run);
    if (local.error > kRefuseAbove) refuse_wide(customers.source, local.error);
    use(describe_crs(local.crs));
  } else {
    use(describe_crs(crs));
  }
  if (!projection_->to_millimetres(customers.x.edit(), customers.y.edit(), run)) {
    require_finite(customers, source_crs_);
  }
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

Plane Plane::settle(Layer& customers, Box& box, const ReadOptions& options,
                    const std::string& saved_crs) {
  Plane plane;
  const CrsInfo source = customers.crs.empty() ? CrsInfo() : describe_crs(customers.crs);
  if (customers.crs.empty() || !source.on_earth || (options.planar && source.degrees)) {
    if (!source.on_earth) warn_of_unplaced_crs(customers, source, options);
    if (!options.planar) {
      plane.like_degrees_ = source.on_earth && warn_of_bare_degrees(customers, options.notify);
      warn_of_null_positions(customers, box, plane.like_degrees_, options.notify);
    }
    plane.metres_per_unit_ = source.metres_per_unit;
    customers.crs.clear();
    return plane;
  }
  if (source.degrees) check_degrees(customers, box, options.notify);
  warn_of_null_positions(customers, box, source.degrees, options.notify);

  const auto find_places = [&] {
    return outline(customers.x.view(), customers.y.view(), options.run);
  };
  std::vector<Point> places = source.id == kLonLat ? std::vector<Point>() : find_places();
  const auto projection = std::make_shared<Projection>(source.id);
  projection->fix_shift(places);
  plane.source_ = projection;
  plane.source_crs_ = source.id;
  plane.from_degrees_ = source.degrees;
  const auto measure = [&] {
    plane.scale_error_ =
        io::scale_error(*plane.projection_, plane.metres_per_unit_.value_or(1), places);
  };
  bool keep = false;
  if (!source.degrees) {
    plane.use(source);
    measure();
    keep = options.planar ||
           (saved_crs.empty() ? keeps_own_plane(*plane.source_, places, plane.scale_error_)
                              : describe_crs(saved_crs).id == source.id);
  }
  if (!keep) {
    note_earlier_shifts(*plane.source_, customers, options);
    plane.reproject(customers, saved_crs, options.run);
    box = bounds(customers, options.run);
    places = find_places();
    measure();
  }
  if (plane.scale_error_ > kRefuseAbove && !options.planar) {
    refuse_wide(customers.source, plane.scale_error_);
  }
  for (const Point place : places) plane.landmarks_.push_back(plane.lon_lat(place));
  plane.report_scale(customers, source, options.notify);
  report_shift(plane.shift(), source.id, customers.source, "--crs", options.notify);
  return plane;
}

Plane Plane::recall(const std::string& crs, const std::string& source_crs,
                    std::optional<double> metres_per_unit, double scale_error,
                    const std::string& pipeline) {
  Plane plane;
  if (!crs.empty()) {
    plane.source_crs_ = source_crs;
    plane.from_degrees_ = describe_crs(source_crs).degrees;
    plane.source_ = std::make_shared<Projection>(source_crs, pipeline);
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

std::shared_ptr<const Projection> Plane::projection_of(const std::string& crs) const {
  if (crs == source_crs_) return source_;
  if (crs == crs_) return projection_;
  const auto other = std::make_shared<Projection>(crs);
  std::vector<Point> places = landmarks_;
  for (Point& place : places) place = other->from_lon_lat(place);
  other->fix_shift(places);
  return other;
}

Point Plane::bring(Point p, const std::string& crs) const {
  if (crs == crs_) return p;
  return to_millimetre(projection_->from_lon_lat(projection_of(crs)->to_lon_lat(p)));
}

bool Plane::is_far_from_origin_of(const Projection& system, bool degrees, const Box& market) const {
  // A market that spans Africa surrounds longitude 0, latitude 0, and still has nothing there.
  constexpr double kOpenSeaMetres = 3e5;
  const Box around = degrees ? Box{market.centre(), market.centre()}.grown(
                                   kOpenSeaMetres / metres_per_unit_.value_or(1))
                             : market.grown(market.size() / 10 + 1);
  return !around.contains(projection_->from_lon_lat(system.to_lon_lat({0, 0})));
}

void Plane::move_here(Layer& layer, const CrsInfo& crs, const Box& market,
                      const ReadOptions& options) const {
  const std::shared_ptr<const Projection> source = projection_of(crs.id);
  if (is_far_from_origin_of(*source, crs.degrees, market)) {
    warn_of_null_positions(layer, crs.degrees, options.notify);
  }
  if (crs.id == crs_) return;
  if (source->shift().name != shift().name) {
    report_shift(source->shift(), crs.id, layer.source, options.flag("crs"), options.notify);
  }
  note_earlier_shifts(*source, layer, options);
  source->to_lon_lat(layer.x.edit(), layer.y.edit(), options.run);
  if (!projection_->to_millimetres(layer.x.edit(), layer.y.edit(), options.run)) {
    require_finite(layer, crs.id);
  }
  for (Shape& shape : layer.shapes) {
    for_each_path(shape, [&](Path& path) {
      for (Point& p : path) {
        p = to_millimetre(projection_->from_lon_lat(source->to_lon_lat(p)));
        if (!std::isfinite(p.x + p.y)) {
          refuse("{}: a shape reaches too far from the customers. Clip it.", layer.source);
        }
      }
    });
  }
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
  const bool shares = layer.crs.empty() || !own.on_earth;
  const bool taken_as_degrees = geographic() && (shares ? from_degrees_ : own.degrees);
  const bool market_is_no_degrees = reprojected() || !is_lon_lat(market.centre());
  if (!taken_as_degrees && !options.planar && market_is_no_degrees) {
    warn_of_degrees_in_plane(layer, geographic(), options);
  }
  if (geographic()) {
    if (!own.on_earth) warn_of_unplaced_crs(layer, own, options);
    move_here(layer, shares ? CrsInfo{.id = source_crs_, .degrees = from_degrees_} : own, market,
              options);
  } else if (!options.planar && (like_degrees_ || is_far_from_origin(market))) {
    warn_of_null_positions(layer, like_degrees_, options.notify);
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
