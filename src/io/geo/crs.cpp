#include "io/geo/crs.h"

#include <proj.h>

#include <vector>

#include "io/number.h"
#include "io/shape.h"
#include "io/text.h"
#include "market/work.h"

namespace standoff::io {
namespace {

constexpr std::string_view kLocalStart = "+proj=sterea ";
constexpr std::string_view kLocalEnd = " +datum=WGS84 +units=m +type=crs";

using Context = std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)>;
using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

Object own(PJ* object) { return {object, proj_destroy}; }

Context quiet_context() {
  Context context(proj_context_create(), proj_context_destroy);
  if (!context) throw std::bad_alloc();
  proj_log_func(context.get(), nullptr, [](void*, int, const char*) {});
  proj_context_set_enable_network(context.get(), 0);
  return context;
}

bool is_local(std::string_view crs) {
  return crs.starts_with(kLocalStart) && crs.ends_with(kLocalEnd) &&
         std::count(crs.begin(), crs.end(), '+') == 7 &&
         crs.find(" +lat_0=") != std::string_view::npos &&
         crs.find(" +lon_0=") != std::string_view::npos &&
         crs.find(" +k=") != std::string_view::npos;
}

Object open_crs(PJ_CONTEXT* context, const std::string& crs) {
  std::string text(trim(crs));
  if (text.find_first_not_of("0123456789") == std::string::npos) text = "EPSG:" + text;
  if (text.starts_with('+') && text.find("type=crs") == std::string::npos) text += " +type=crs";
  // PROJ would take any other text for part of some system's name.
  const bool definite = text.find_first_of(":=[") != std::string::npos;
  if (listed(lower(text), "wgs84 lonlat")) return own(proj_create(context, kLonLat));
  Object object = own(definite ? proj_create(context, text.c_str()) : nullptr);
  if (!object || proj_is_crs(object.get()) == 0) {
    refuse(
        "the coordinate system {} is unknown. Give a code such as EPSG:3035, a PROJ string or WKT.",
        io::quoted(crs));
  }
  return object;
}

/// Without heights and datum shifts.
Object horizontal_part(PJ_CONTEXT* context, Object crs) {
  while (crs) {
    const PJ_TYPE type = proj_get_type(crs.get());
    if (type != PJ_TYPE_COMPOUND_CRS && type != PJ_TYPE_BOUND_CRS) break;
    crs = own(type == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(context, crs.get())
                                        : proj_crs_get_sub_crs(context, crs.get(), 0));
  }
  return crs;
}

}  // namespace

bool looks_like_degrees(std::span<const double> x, std::span<const double> y) {
  Box box;
  bool fine = false;
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (std::max(std::abs(x[i]), std::abs(y[i])) > 180.001) return false;
    fine = fine || std::abs(x[i] * 10 - std::round(x[i] * 10)) > 1e-6;
    box.add({x[i], y[i]});
  }
  const auto fits = [](double low, double high) { return low >= -90 && high <= 90; };
  if (!fine || !(fits(box.low.y, box.high.y) || fits(box.low.x, box.high.x))) return false;
  // A plane's own coordinates tend to start near its origin; places on the globe do not.
  const double offset = std::max(std::abs(box.centre().x), std::abs(box.centre().y));
  return (offset > 2 && offset > box.size()) || box.width() > 1.8 * std::max(box.height(), 100.0);
}

CrsInfo describe_crs(const std::string& crs) {
  if (crs == kLonLat) return {crs, "WGS 84", true};
  if (is_local(crs)) return {crs, "a local plane", false, true, 1};
  const Context context = quiet_context();
  const Object whole = open_crs(context.get(), crs);
  const char* authority = proj_get_id_auth_name(whole.get(), 0);
  const char* code = proj_get_id_code(whole.get(), 0);
  CrsInfo info;
  info.id = authority != nullptr && code != nullptr ? fmt::format("{}:{}", authority, code) : crs;
  if (info.id == "OGC:CRS84" || info.id == "EPSG:4979") info.id = kLonLat;
  const Object flat = horizontal_part(context.get(), own(proj_clone(context.get(), whole.get())));
  const PJ_TYPE type = flat ? proj_get_type(flat.get()) : PJ_TYPE_UNKNOWN;
  info.degrees = type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
  info.on_earth = type != PJ_TYPE_ENGINEERING_CRS;
  if (!info.degrees && info.on_earth && type != PJ_TYPE_PROJECTED_CRS) {
    refuse("the coordinate system {} is neither geographic nor projected. Name one with --crs.",
           io::quoted(crs));
  }
  const char* name = proj_get_name(flat.get());
  info.name = io::quoted(name != nullptr && std::string_view(name) != "unknown" ? name : crs);
  if (!info.degrees) {
    const Object axes = own(proj_crs_get_coordinate_system(context.get(), flat.get()));
    double metres = 0;
    proj_cs_get_axis_info(context.get(), axes.get(), 0, nullptr, nullptr, nullptr, &metres, nullptr,
                          nullptr, nullptr);
    if (metres > 0) info.metres_per_unit = metres;
  }
  return info;
}

/// For one thread at a time.
class Projection::Operation {
 public:
  explicit Operation(const std::string& crs) {
    PJ_CONTEXT* context = context_.get();
    if (is_local(crs)) {  // This needs no database, so thousands of markets can each have one.
      const std::string steps =
          "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step " +
          crs.substr(0, crs.size() - kLocalEnd.size()) + " +ellps=WGS84";
      operation_ = own(proj_create(context, steps.c_str()));
    } else {
      const Object found =
          own(proj_create_crs_to_crs_from_pj(context, open_crs(context, kLonLat).get(),
                                             open_crs(context, crs).get(), nullptr, nullptr));
      if (found) operation_ = own(proj_normalize_for_visualization(context, found.get()));
    }
    if (!operation_) {
      refuse("the coordinate system {} cannot be placed on the Earth. Use --crs or --planar.",
             io::quoted(crs));
    }
  }

  void apply(bool forward, std::span<double> x, std::span<double> y) {
    proj_errno_reset(operation_.get());
    proj_trans_generic(operation_.get(), forward ? PJ_FWD : PJ_INV, x.data(), sizeof(double),
                       x.size(), y.data(), sizeof(double), y.size(), nullptr, 0, 0, nullptr, 0, 0);
  }

 private:
  Context context_ = quiet_context();
  Object operation_ = own(nullptr);
};

Projection::Projection(std::string crs)
    : crs_(std::move(crs)),
      operation_(crs_ == kLonLat ? nullptr : std::make_unique<Operation>(crs_)) {}

Projection::~Projection() = default;

std::string Projection::local_crs(Point centre, double scale) {
  return fmt::format("{}+lat_0={} +lon_0={} +k={}{}", kLocalStart, shortest(centre.y),
                     shortest(centre.x), scale, kLocalEnd);
}

Point Projection::from_lon_lat(Point p) const {
  apply(true, {&p.x, 1}, {&p.y, 1}, {});
  return p;
}

Point Projection::to_lon_lat(Point p) const {
  apply(false, {&p.x, 1}, {&p.y, 1}, {});
  return p;
}

void Projection::from_lon_lat(std::span<double> x, std::span<double> y, const Options& run) const {
  apply(true, x, y, run);
}

void Projection::to_lon_lat(std::span<double> x, std::span<double> y, const Options& run) const {
  apply(false, x, y, run);
}

void Projection::apply(bool forward, std::span<double> x, std::span<double> y,
                       const Options& run) const {
  constexpr std::size_t kPiece = 1 << 16;
  if (!operation_) return;
  if (x.size() <= kPiece) {
    const std::lock_guard lock(mutex_);
    return operation_->apply(forward, x, y);
  }
  Work work(run);
  std::vector<std::unique_ptr<Operation>> workers(work.threads());
  for (std::size_t done = 0; done < x.size(); done += workers.size() * kPiece) {
    work.report("projecting", static_cast<double>(done) / x.size());
    work.parallel(workers.size(), [&](std::size_t i) {
      const std::size_t start = done + i * kPiece;
      if (start >= x.size()) return;
      if (!workers[i]) workers[i] = std::make_unique<Operation>(crs_);
      const std::size_t count = std::min(kPiece, x.size() - start);
      workers[i]->apply(forward, x.subspan(start, count), y.subspan(start, count));
    });
  }
}

}  // namespace standoff::io
