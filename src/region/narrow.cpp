// A customer's height in a direction d is d·customer. Within a range it lies between its heights at
// the two ends. Counting those lower and upper bounds into buckets gives a floor and a ceiling for
// the pivot's height, and whoever stays under the floor or over the ceiling is never the pivot.

#include <algorithm>
#include <array>

#include "exact/predicates.h"
#include "region/direction_range.h"

namespace standoff {
namespace {

/// Tuned: the customers who are looked at to place the buckets, and the limits on their number.
constexpr std::size_t kSample = 11, kFewestBuckets = 32, kMostBuckets = 1024;
/// An error bound, relative to a customer's taxicab offset. In units of 2^-53, the offset is off by
/// 1, the direction by 2, the dot product by 2, and applying the bound by 1. This is 16.
constexpr double kHeightError = 0x1p-49;

std::array<double, kSample> sorted_sample(const DirectionRange& range, const auto& value_of) {
  std::array<double, kSample> values;
  for (std::size_t k = 0; k < kSample; ++k) {
    values[k] = value_of(range.points.at(k * range.points.size / kSample));
  }
  std::ranges::sort(values);
  return values;
}

/// Bounds on a customer's height over a point, for all directions of a range.
class Heights {
 public:
  explicit Heights(const DirectionRange& range)
      : first_(unit(range.from.approx())), last_(unit(range.to.approx())) {
    // The bounds are tightest over a point in the middle of the point set.
    const Vec2 start = range.points.at(0);
    const auto along = sorted_sample(range, [&](Vec2 p) { return dot(first_, p - start); });
    const auto across = sorted_sample(range, [&](Vec2 p) { return cross(first_, p - start); });
    origin_ = start + along[kSample / 2] * first_ + across[kSample / 2] * turned(first_);
    least = sorted_sample(range, [&](Vec2 p) { return bounds(p).first; })[1];
    const auto highs = sorted_sample(range, [&](Vec2 p) { return bounds(p).second; });
    span = std::max(highs[kSample - 2] - least, Ball::kSmall);
  }

  [[nodiscard]] std::pair<double, double> bounds(const Vec2& point) const {
    const Vec2 offset = point - origin_;
    const double a = dot(first_, offset);
    const double b = dot(last_, offset);
    const double error_bound = kHeightError * taxicab(offset) + Ball::kUnderflow;
    return {std::min(a, b) - error_bound, std::max(a, b) + error_bound};
  }
  /// Most heights lie from `least` to `span` above it.
  double least, span;

 private:
  Vec2 first_, last_, origin_;
};

/// The same in Balls. Scaling and shifting the heights at one end of the range keeps every order
/// within it, so both ends are given the same spread.
class FineHeights {
 public:
  explicit FineHeights(const DirectionRange& range)
      : origin_(vec_cast<Ball>(range.points.at(0))),
        ends_{end_at(range.from, range), end_at(range.to, range)} {}

  [[nodiscard]] std::pair<double, double> bounds(const Vec2& point) const {
    const Vec<Ball> offset = vec_cast<Ball>(point) - origin_;
    const Ball a = dot(ends_[0].normal, offset) - ends_[0].middle;
    const Ball b = dot(ends_[1].normal, offset) - ends_[1].middle;
    // An error bound: the balls' own, doubled, and room for the roundings in applying it.
    constexpr double kSumError = 0x1p-50;
    const double error_bound =
        2 * (a.spread() + b.spread()) + kSumError * (std::abs(a.high) + std::abs(b.high));
    if (!std::isfinite(error_bound)) return {-INFINITY, INFINITY};
    return {std::min(a.high, b.high) - error_bound, std::max(a.high, b.high) + error_bound};
  }
  double least = -1, span = 2;

 private:
  struct End {
    Vec<Ball> normal;
    double middle = 0;
  };

  [[nodiscard]] End end_at(const Normal& normal, const DirectionRange& range) const {
    const Vec<Ball> exact = normal.exact<Ball>();
    const auto heights =
        sorted_sample(range, [&](Vec2 p) { return dot(exact, vec_cast<Ball>(p) - origin_).high; });
    const double scale = 1 / std::max(heights[kSample - 2] - heights[1], Ball::kSmall);
    return {Ball(scale) * exact, scale * heights[kSample / 2]};
  }

  Vec<Ball> origin_;
  std::array<End, 2> ends_;
};

template <class Bounds>
void narrow_by(DirectionRange& range, PointStore& store) {
  const WeightedPoints points = range.points;
  const Bounds heights(range);
  const int buckets = static_cast<int>(std::clamp(points.size / 2, kFewestBuckets, kMostBuckets));
  const double per_height = (buckets - 2) / heights.span;
  // Monotone, which is all that the argument needs.
  const auto bucket = [=, least = heights.least, top = buckets - 1.0](double height) {
    return static_cast<std::uint16_t>(
        std::min(std::max((height - least) * per_height + 1, 0.0), top));
  };
  Buffer<std::array<std::uint16_t, 2>> placed(points.size);
  std::vector<Mass> lows(buckets);
  std::vector<Mass> highs(buckets);
  for (std::size_t i = 0; i < points.size; ++i) {
    const auto [low, high] = heights.bounds(points.at(i));
    placed[i] = {bucket(low), bucket(high)};
    lows[placed[i][0]] += points.mass(i);
    highs[placed[i][1]] += points.mass(i);
  }
  const auto reaching_need = [&](const std::vector<Mass>& masses) {
    int k = buckets - 1;
    for (Mass sum = masses[k]; sum < range.need; sum += masses[k]) --k;
    return k;
  };
  const int floor = reaching_need(lows);
  const int ceiling = reaching_need(highs);
  for (int k = ceiling + 1; k < buckets; ++k) range.need -= lows[k];

  Buffer<std::uint32_t> rows(points.size);
  std::size_t count = 0;
  for (std::size_t i = 0; i < points.size; ++i) {
    rows[count] = static_cast<std::uint32_t>(i);
    count += static_cast<std::size_t>(placed[i][0] <= ceiling) & (placed[i][1] >= floor ? 1 : 0) &
             (points.mass(i) > 0 ? 1 : 0);
  }
  store.x.resize(count);
  store.y.resize(count);
  store.w.resize(count);
  for (std::size_t k = 0; k < count; ++k) {
    store.x[k] = points.x[rows[k]];
    store.y[k] = points.y[rows[k]];
    store.w[k] = points.mass(rows[k]);
  }
  range.points = store.points();
}

}  // namespace

void narrow(DirectionRange& range, PointStore& store) { narrow_by<Heights>(range, store); }

void narrow_finely(DirectionRange& range, PointStore& store) {
  narrow_by<FineHeights>(range, store);
}

}  // namespace standoff
