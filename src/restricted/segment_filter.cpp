#include "restricted/segment_filter.h"

#include <algorithm>

#include "exact/predicates.h"
#include "market/sample.h"
#include "solve/cutting/localization_polygon.h"

namespace standoff {

SegmentFilter::SegmentFilter(const Market& market, std::span<const Segment> segments,
                             const Instance& instance, const Vec2& origin)
    : origin_(origin), gamma_(instance.gamma.to_double()) {
  const ApproxPlane approx(market);
  const double common = taxicab(origin) + 4 * gamma_;
  left_.reserve(segments.size());
  for (std::size_t k = 0; k < segments.size(); ++k) {
    const Vec2 from = approx(segments[k].from);
    const Vec2 to = approx(segments[k].to);
    // ApproxPlane is good to 8 roundings, and a clip adds under 30 more of these sizes.
    const double error_bound =
        roundings(128) * (taxicab(from) + taxicab(to) + common) + Ball::kSmall;
    left_.push_back({from - origin, to - from, 0, 1, error_bound, k});
  }
}

bool SegmentFilter::Rest::clip(const Vec2& normal, double bound) {
  const double shortfall = bound - error_bound - dot(normal, start);
  const double rate = dot(normal, step);
  const bool cuts_low = low * rate < shortfall;
  const bool cuts_high = high * rate < shortfall;
  if (cuts_low && cuts_high) return false;
  if (cuts_low || cuts_high) (cuts_low ? low : high) = shortfall / rate;
  return true;
}

template <class Survives>
void SegmentFilter::keep(Survives survives) {
  std::size_t kept = 0;
  for (Rest& rest : left_) {
    if (survives(rest)) left_[kept++] = rest;
  }
  left_.resize(kept);
}

double SegmentFilter::error_bound_at(const Vec2& pivot) const {
  return roundings(256) * taxicab(pivot - origin_);
}

void SegmentFilter::clip(const Vec2& pivot, const RationalVec& d) {
  const RealVec exact = vec_cast<Real>(d);
  const Vec2 normal = to_double(Real(1) / length(exact) * exact);
  const double bound = dot(normal, pivot - origin_) - gamma_ - error_bound_at(pivot);
  keep([&](Rest& rest) { return rest.clip(normal, bound); });
}

void SegmentFilter::clip(std::span<const ConeCut> cones) {
  const auto wall = [&](const Vec2& pivot, const Normal& normal) {
    return row_of({pivot, normal}, origin_, gamma_ + error_bound_at(pivot));
  };
  std::vector<Row<double>> rows;
  for (const ConeCut& cone : cones) {
    rows.push_back(wall(cone.pivot, cone.from));
    if (cone.to != cone.from) rows.push_back(wall(cone.pivot, cone.to));
  }
  keep([&](Rest& rest) {
    for (const Row<double>& row : rows) {
      if (!rest.clip(row.normal, row.bound)) return false;
    }
    for (std::size_t k = 0; gamma_ > 0 && k < cones.size(); ++k) {
      const Vec2 to_pivot = cones[k].pivot - origin_ - rest.at((rest.low + rest.high) / 2);
      if (cones[k].from == cones[k].to || dot(to_pivot, to_pivot) <= gamma_ * gamma_ ||
          !cones[k].cone_holds(Normal::along(to_pivot))) {
        continue;
      }
      const Row<double> row = wall(cones[k].pivot, Normal::along(to_pivot));
      if (!rest.clip(row.normal, row.bound)) return false;
    }
    return true;
  });
}

void SegmentFilter::drop(std::size_t segment) {
  const auto found = std::ranges::lower_bound(left_, segment, {}, &Rest::segment);
  if (found != left_.end() && found->segment == segment) left_.erase(found);
}

std::size_t SegmentFilter::nearest() const {
  std::pair<double, std::size_t> best = {INFINITY, left_.front().segment};
  for (const Rest& rest : left_) {
    const double squared = dot(rest.step, rest.step);
    const double part = squared > 0 ? -dot(rest.start, rest.step) / squared : 0;
    const Vec2 point = rest.at(std::min(std::max(part, rest.low), rest.high));
    if (dot(point, point) < best.first) best = {dot(point, point), rest.segment};
  }
  return best.second;
}

std::size_t SegmentFilter::any() { return left_[scrambled(draws_++) % left_.size()].segment; }

}  // namespace standoff
