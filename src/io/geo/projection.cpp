#include "io/geo/projection.h"

#include <atomic>
#include <vector>

#include "io/geo/crs.h"
#include "io/geo/proj_api.h"
#include "market/work.h"

namespace standoff::io {

/// For one thread at a time.
class Projection::Operation {
 public:
  Operation(const std::string& crs, const std::string& pipeline) : crs_(crs) {
    fix(pipeline);
    if (!fixed_) static_cast<void>(any());
  }

  /// A pipeline that PROJ cannot run, as for want of a grid file, leaves the choice to PROJ.
  void fix(const std::string& pipeline) {
    if (!pipeline.empty()) fixed_ = own(proj_create(context_.get(), pipeline.c_str()));
  }

  [[nodiscard]] DatumShift choose(std::span<const Point> places) {
    return choose_shift(context_.get(), any(), places);
  }

  [[nodiscard]] Point apply(bool forward, Point p) {
    if (!fixed_) return apply_any(forward, p);
    const Point moved = transform(fixed_.get(), forward, p);
    // A shift that reads a grid fails beyond the grid's edge, where another may still work.
    const bool try_another = !std::isfinite(moved.x) && !Stereographic::parse(crs_);
    return try_another ? apply_any(forward, p) : moved;
  }

  void apply(bool forward, std::span<double> x, std::span<double> y) {
    for (std::size_t i = 0; i < x.size(); ++i) {
      const Point moved = apply(forward, {x[i], y[i]});
      x[i] = moved.x;
      y[i] = moved.y;
    }
  }

  [[nodiscard]] Point apply_any(bool forward, Point p) { return transform(any(), forward, p); }
  /// PROJ gives no type to a set of operations.
  [[nodiscard]] bool has_choice() { return proj_get_type(any()) == PJ_TYPE_UNKNOWN; }

 private:
  static Point transform(PJ* operation, bool forward, Point p) {
    proj_errno_reset(operation);
    const PJ_COORD moved =
        proj_trans(operation, forward ? PJ_FWD : PJ_INV, proj_coord(p.x, p.y, 0, HUGE_VAL));
    return {moved.xy.x, moved.xy.y};
  }

  /// All the operations that PROJ knows. Finding them takes a search of its database.
  PJ* any() {
    if (any_) return any_.get();
    PJ_CONTEXT* context = context_.get();
    const ProjObject found =
        own(proj_create_crs_to_crs_from_pj(context, open_crs(context, kLonLat).get(),
                                           open_crs(context, crs_).get(), nullptr, nullptr));
    if (found) any_ = own(proj_normalize_for_visualization(context, found.get()));
    if (!any_) {
      refuse("the coordinate system {} cannot be placed on the Earth. Name another with --crs.",
             io::quoted(crs_));
    }
    return any_.get();
  }

  const std::string& crs_;
  ProjContext context_ = quiet_context();
  ProjObject fixed_ = own(nullptr);
  ProjObject any_ = own(nullptr);
};

Projection::Projection(std::string crs, std::string pipeline)
    : crs_(std::move(crs)), local_(Stereographic::parse(crs_)) {
  // A local plane's pipeline needs no database, so thousands of markets can each have one.
  shift_.pipeline = local_ ? local_->pipeline() : std::move(pipeline);
  if (crs_ != kLonLat) operation_ = std::make_unique<Operation>(crs_, shift_.pipeline);
}

Projection::~Projection() = default;

void Projection::fix_shift(std::span<const Point> places) {
  if (!operation_ || local_) return;
  shift_ = operation_->choose(places);
  operation_->fix(shift_.pipeline);
}

bool Projection::overrules_proj(std::span<const double> x, std::span<const double> y) const {
  constexpr std::size_t kSample = 4096;
  const std::lock_guard lock(mutex_);
  if (!operation_ || local_ || !operation_->has_choice()) return false;
  for (std::size_t i = 0; i < x.size(); i += x.size() / kSample + 1) {
    const Point p = {x[i], y[i]};
    if (operation_->apply(false, p) != operation_->apply_any(false, p)) return true;
  }
  return false;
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

bool Projection::to_millimetres(std::span<double> x, std::span<double> y,
                                const Options& run) const {
  if (!local_) from_lon_lat(x, y, run);
  std::atomic<bool> finite = true;
  Work work(run);
  work.report("projecting");
  work.each_chunk(x.size(), [&](std::size_t, std::size_t first, std::size_t count) {
    const auto put = [&](std::size_t row, Point p) {
      if (!std::isfinite(p.x + p.y)) finite = false;
      p = to_millimetre(p);
      x[row] = p.x;
      y[row] = p.y;
    };
    if (!local_) {
      for (std::size_t row = first; row < first + count; ++row) put(row, {x[row], y[row]});
      return;
    }
    const auto left = local_->to_millimetres(x.subspan(first, count), y.subspan(first, count));
    const std::lock_guard lock(mutex_);
    for (const std::size_t i : left) {
      put(first + i, operation_->apply(true, {x[first + i], y[first + i]}));
    }
  });
  return finite;
}

void Projection::apply(bool forward, std::span<double> x, std::span<double> y,
                       const Options& run) const {
  constexpr std::size_t kPiece = Work::kChunk;
  // NAD83 and ETRS89, among others, are taken to be WGS 84.
  if (!operation_ || shift_.pipeline == "+proj=noop") return;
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
      if (!workers[i]) workers[i] = std::make_unique<Operation>(crs_, shift_.pipeline);
      const std::size_t count = std::min(kPiece, x.size() - start);
      workers[i]->apply(forward, x.subspan(start, count), y.subspan(start, count));
    });
  }
}

Point to_millimetre(Point p) {
  return {std::round(p.x * 1000) / 1000 + 0.0, std::round(p.y * 1000) / 1000 + 0.0};
}

}  // namespace standoff::io
