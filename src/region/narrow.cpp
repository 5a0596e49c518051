#include "region/narrow.h"

#include <algorithm>
#include <array>

namespace standoff {
namespace {

constexpr std::size_t kSample = 11;

double kth(std::array<double, kSample>& values, std::size_t k) {
  std::ranges::sort(values);
  return values[k];
}

/// Bounds on a customer's height over a point, for all directions of a range.
class Heights {
 public:
  explicit Heights(const DirectionRange& range)
      : first_(unit(range.from.approx())), last_(unit(range.to.approx())) {
    // The bounds are tightest over a point in the middle of the point set.
    std::array<double, kSample> along;
    std::array<double, kSample> across;
    const auto sampled = [&](std::size_t k) {
      return range.points.at(k * range.points.size / kSample);
    };
    for (std::size_t k = 0; k < kSample; ++k) {
      along[k] = dot(first_, sampled(k) - sampled(0));
      across[k] = cross(first_, sampled(k) - sampled(0));
    }
    origin_ =
        sampled(0) + kth(along, kSample / 2) * first_ + kth(across, kSample / 2) * turned(first_);
    for (std::size_t k = 0; k < kSample; ++k) std::tie(along[k], across[k]) = bounds(sampled(k));
    least_ = kth(along, 1);
    span_ = std::max(kth(across, kSample - 2) - least_, Ball::kSmall);
  }

  [[nodiscard]] std::pair<double, double> bounds(const Vec2& point) const {
    const Vec2 offset = point - origin_;
    const double a = dot(first_, offset);
    const double b = dot(last_, offset);
    const double error_bound =
        0x1p-49 * (std::abs(offset.x) + std::abs(offset.y)) + Ball::kUnderflow;
    return {std::min(a, b) - error_bound, std::max(a, b) + error_bound};
  }
  /// Most heights lie from here to `span()` above.
  [[nodiscard]] double least() const { return least_; }
  [[nodiscard]] double span() const { return span_; }

 private:
  Vec2 first_;
  Vec2 last_;
  Vec2 origin_;
  double least_;
  double span_;
};

/// The same in Balls. Scaling and shifting the heights at one end of the range keeps every order
/// within it, so both ends are given the same spread.
class FineHeights {
 public:
  explicit FineHeights(const DirectionRange& range)
      : origin_(vec_cast<Ball>(range.points.at(0))),
        ends_{end_at(range.from, range.points), end_at(range.to, range.points)} {}

  [[nodiscard]] std::pair<double, double> bounds(const Vec2& point) const {
    const Vec<Ball> offset = vec_cast<Ball>(point) - origin_;
    const Ball a = dot(ends_[0].normal, offset) - ends_[0].middle;
    const Ball b = dot(ends_[1].normal, offset) - ends_[1].middle;
    const double error_bound =
        2 * (a.spread() + b.spread()) + 0x1p-50 * (std::abs(a.high) + std::abs(b.high));
    if (!std::isfinite(error_bound)) return {-INFINITY, INFINITY};
    return {std::min(a.high, b.high) - error_bound, std::max(a.high, b.high) + error_bound};
  }
  [[nodiscard]] static double least() { return -1; }
  [[nodiscard]] static double span() { return 2; }

 private:
  struct End {
    Vec<Ball> normal;
    double middle = 0;
  };

  [[nodiscard]] End end_at(const Normal& normal, const WeightedPoints& points) const {
    const Vec<Ball> exact = normal.exact<Ball>();
    std::array<double, kSample> heights;
    for (std::size_t k = 0; k < kSample; ++k) {
      heights[k] = dot(exact, vec_cast<Ball>(points.at(k * points.size / kSample)) - origin_).high;
    }
    const double scale = 1 / std::max(kth(heights, kSample - 2) - kth(heights, 1), Ball::kSmall);
    return {Ball(scale) * exact, scale * kth(heights, kSample / 2)};
  }

  Vec<Ball> origin_;
  std::array<End, 2> ends_;
};

template <class Bounds>
void narrow_by(DirectionRange& range, PointStore& store) {
  const WeightedPoints points = range.points;
  const Bounds heights(range);
  const int buckets = static_cast<int>(std::clamp<std::size_t>(points.size / 2, 32, 1024));
  const double per_height = (buckets - 2) / heights.span();
  // Monotone, which is all that the argument needs.
  const auto bucket = [=, least = heights.least(), top = buckets - 1.0](double height) {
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
