#include "report/map/page_transform.h"

#include <cmath>

#include "io/number.h"

namespace standoff::report::map {
namespace {

constexpr double kHighestLatitude = 84;

/// The bounds of nine of the box's points once they are moved, since its sides may bend.
template <class Move>
io::Box moved(const io::Box& box, const Move& move) {
  io::Box placed;
  for (const double x : {box.low.x, box.centre().x, box.high.x}) {
    for (const double y : {box.low.y, box.centre().y, box.high.y}) placed.add(move(Point{x, y}));
  }
  return placed;
}

}  // namespace

PageTransform::PageTransform(const io::Plane& plane, const io::Box& view) {
  if (!plane.geographic()) return;
  plane_ = &plane;
  middle_ = plane.lon_lat(view.centre()).x;
  const io::Box angles = (*this)(view);
  // A view round a pole spans most longitudes.
  if (!(angles.width() > 0 && angles.width() < 200 && angles.low.y > -kHighestLatitude &&
        angles.high.y < kHighestLatitude)) {
    plane_ = nullptr;
  }
}

Point PageTransform::operator()(Point p) const {
  if (!on_earth()) return p;
  const Point angle = plane_->lon_lat(p);
  return {middle_ + std::remainder(angle.x - middle_, 360), angle.y};
}

io::Box PageTransform::operator()(const io::Box& box) const { return moved(box, *this); }

bool PageTransform::shows(Point p) const {
  p = (*this)(p);
  return std::isfinite(p.x + p.y);
}

Point PageTransform::to_plane(Point p) const {
  return on_earth() ? plane_->bring({std::remainder(p.x, 360), p.y}, io::kLonLat) : p;
}

io::Box PageTransform::to_plane(const io::Box& box) const {
  return moved(box, [&](Point p) { return to_plane(p); });
}

void PageTransform::append(io::Json& list, Point p, double error) const {
  p = (*this)(p);
  if (!std::isfinite(p.x + p.y)) return;
  if (on_earth()) {
    error = std::max(error * plane_->metres_per_unit().value_or(1) / kMetresPerDegree, 1e-11);
  }
  if (error > 1e-20) {
    const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(error))));
    p = {io::round_to(p.x, decimals), io::round_to(p.y, decimals)};
  }
  list.push_back(p.x);
  list.push_back(p.y);
}

}  // namespace standoff::report::map
