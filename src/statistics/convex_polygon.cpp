#include "statistics/convex_polygon.h"

#include <algorithm>
#include <cassert>

namespace standoff {
namespace {

/// As `orientation`. Balls decide it where they can, which spares a Real's allocations.
int side_of(const RealVec& a, const RealVec& b, const RealVec& c) {
  const auto ball = [](const RealVec& v) { return Vec<Ball>{v.x.ball(), v.y.ball()}; };
  const std::optional<int> sign = cross(ball(b) - ball(a), ball(c) - ball(a)).sign();
  return sign ? *sign : cross(b - a, c - a).sign();
}

}  // namespace

// Andrew's monotone chain.
ConvexPolygon::ConvexPolygon(std::vector<RealVec> points) {
  assert(!points.empty());
  std::ranges::sort(points, lexicographically_less<Real>);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  if (points.size() == 1) corners_ = points;
  for (int pass = 0; pass < 2; ++pass) {
    const std::size_t start = corners_.size();
    for (const RealVec& point : points) {
      while (corners_.size() >= start + 2 &&
             side_of(corners_[corners_.size() - 2], corners_.back(), point) <= 0) {
        corners_.pop_back();
      }
      corners_.push_back(point);
    }
    corners_.pop_back();
    std::ranges::reverse(points);
  }
}

bool ConvexPolygon::holds(const RealVec& point) const {
  const RealVec& first = corners_.front();
  if (corners_.size() <= 2) {
    return side_of(first, corners_.back(), point) == 0 &&
           dot(first - point, corners_.back() - point).sign() <= 0;
  }
  if (side_of(first, corners_[1], point) < 0 || side_of(first, corners_.back(), point) > 0)
    return false;
  // The end of the edge that the ray from the first corner through the point crosses.
  const auto end = std::partition_point(
      corners_.begin() + 2, corners_.end() - 1,
      [&](const RealVec& corner) { return side_of(first, corner, point) > 0; });
  return side_of(*(end - 1), *end, point) >= 0;
}

Real ConvexPolygon::extent(const RealVec& from, const RealVec& step) const {
  const RealVec ahead = from + step;
  Real most = 0;
  const RealVec* a = &corners_.back();
  int before = side_of(from, ahead, *a);
  for (const RealVec& b : corners_) {
    const int side = side_of(from, ahead, b);
    if (side == 0) most = std::max(most, dot(b - from, step) / dot(step, step));
    if (before < 0 && side > 0)
      most = std::max(most, cross(*a - from, b - *a) / cross(step, b - *a));
    a = &b;
    before = side;
  }
  return most;
}

}  // namespace standoff
