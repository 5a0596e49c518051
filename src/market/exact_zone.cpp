#include "market/exact_zone.h"

#include <algorithm>

#include "standoff/errors.h"

namespace standoff {
namespace {

std::pair<double, double> bracket(const Real& low, const Real& high) {
  const auto beyond = [](double value, double side) {
    return value + side * (0x1p-50 * std::abs(value) + 0x1p-1000);
  };
  return {beyond(low.to_double(), -1), beyond(high.to_double(), 1)};
}

}  // namespace

ExactZone::ExactZone(const Market& market, std::span<const Polygon> polygons) {
  for (const Polygon& polygon : polygons) {
    for (const std::vector<Point>& ring : polygon.rings) {
      if (ring.empty()) continue;
      const std::size_t first = edges_.size();
      RealVec from = market.to_plane(ring.back());
      for (const Point& corner : ring) {
        const RealVec to = market.to_plane(corner);
        if (from != to) edges_.emplace_back(from, to);
        from = to;
      }
      if (edges_.size() == first) edges_.emplace_back(from, from);
    }
    ends_.push_back(edges_.size());
  }
  if (edges_.empty()) throw InputError("the zone is empty; give at least one polygon");
  for (const auto& [from, to] : edges_) {
    heights_.push_back(bracket(std::min(from.y, to.y), std::max(from.y, to.y)));
  }
}

bool ExactZone::contains(const RealVec& point) const {
  const auto [below, above] = bracket(point.y, point.y);
  std::size_t k = 0;
  for (const std::size_t end : ends_) {
    bool is_inside = false;
    for (; k < end; ++k) {
      if (heights_[k].first > above || heights_[k].second < below) continue;
      const RealVec a = edges_[k].first - point;
      const RealVec b = edges_[k].second - point;
      const int turn = cross(a, b).sign();
      if (turn == 0 && dot(a, b).sign() <= 0) return true;
      const int rise = (b.y.sign() > 0 ? 1 : 0) - (a.y.sign() > 0 ? 1 : 0);
      if (rise != 0 && rise == turn) is_inside = !is_inside;
    }
    if (is_inside) return true;
  }
  return false;
}

}  // namespace standoff
