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

/// Bounds on a customer's height over a point, for all directions of a fan.
class Heights {
 public:
  explicit Heights(const Fan& fan) : first_(unit(fan.from.rough())), last_(unit(fan.to.rough())) {
    // The bounds are tightest over a point in the middle of the crowd.
    std::array<double, kSample> along;
    std::array<double, kSample> across;
    const auto sampled = [&](std::size_t k) { return fan.crowd.at(k * fan.crowd.size / kSample); };
    for (std::size_t k = 0; k < kSample; ++k) {
      along[k] = dot(first_, sampled(k) - sampled(0));
      across[k] = cross(first_, sampled(k) - sampled(0));
    }
    origin_ =
        sampled(0) + kth(along, kSample / 2) * first_ + kth(across, kSample / 2) * turned(first_);
    for (std::size_t k = 0; k < kSample; ++k) std::tie(along[k], across[k]) = range(sampled(k));
    least_ = kth(along, 1);
    span_ = std::max(kth(across, kSample - 2) - least_, Ball::kSmall);
  }

  [[nodiscard]] std::pair<double, double> range(const Vec2& point) const {
    const Vec2 offset = point - origin_;
    const double a = dot(first_, offset);
    const double b = dot(last_, offset);
    const double doubt = 0x1p-49 * (std::abs(offset.x) + std::abs(offset.y)) + Ball::kUnderflow;
    return {std::min(a, b) - doubt, std::max(a, b) + doubt};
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

/// The same in Balls. Scaling and shifting the heights at one end of the fan keeps every order
/// within it, so both ends are given the same spread.
class FineHeights {
 public:
  explicit FineHeights(const Fan& fan)
      : origin_(vec_cast<Ball>(fan.crowd.at(0))),
        ends_{end_at(fan.from, fan.crowd), end_at(fan.to, fan.crowd)} {}

  [[nodiscard]] std::pair<double, double> range(const Vec2& point) const {
    const Vec<Ball> offset = vec_cast<Ball>(point) - origin_;
    const Ball a = dot(ends_[0].normal, offset) - ends_[0].middle;
    const Ball b = dot(ends_[1].normal, offset) - ends_[1].middle;
    const double doubt =
        2 * (a.spread() + b.spread()) + 0x1p-50 * (std::abs(a.high) + std::abs(b.high));
    if (!std::isfinite(doubt)) return {-INFINITY, INFINITY};
    return {std::min(a.high, b.high) - doubt, std::max(a.high, b.high) + doubt};
  }
  [[nodiscard]] static double least() { return -1; }
  [[nodiscard]] static double span() { return 2; }

 private:
  struct End {
    Vec<Ball> normal;
    double middle = 0;
  };

  [[nodiscard]] End end_at(const Normal& normal, const Crowd& crowd) const {
    const Vec<Ball> exact = normal.exact<Ball>();
    std::array<double, kSample> heights;
    for (std::size_t k = 0; k < kSample; ++k) {
      heights[k] = dot(exact, vec_cast<Ball>(crowd.at(k * crowd.size / kSample)) - origin_).high;
    }
    const double scale = 1 / std::max(kth(heights, kSample - 2) - kth(heights, 1), Ball::kSmall);
    return {Ball(scale) * exact, scale * kth(heights, kSample / 2)};
  }

  Vec<Ball> origin_;
  std::array<End, 2> ends_;
};

template <class Bounds>
void narrow_by(Fan& fan, CrowdStore& store) {
  const Crowd crowd = fan.crowd;
  const Bounds heights(fan);
  const int buckets = static_cast<int>(std::clamp<std::size_t>(crowd.size / 2, 32, 1024));
  const double per_height = (buckets - 2) / heights.span();
  // Monotone, which is all that the argument needs.
  const auto bucket = [=, least = heights.least(), top = buckets - 1.0](double height) {
    return static_cast<std::uint16_t>(
        std::min(std::max((height - least) * per_height + 1, 0.0), top));
  };
  Buffer<std::array<std::uint16_t, 2>> placed(crowd.size);
  std::vector<Mass> lows(buckets);
  std::vector<Mass> highs(buckets);
  for (std::size_t i = 0; i < crowd.size; ++i) {
    const auto [low, high] = heights.range(crowd.at(i));
    placed[i] = {bucket(low), bucket(high)};
    lows[placed[i][0]] += crowd.mass(i);
    highs[placed[i][1]] += crowd.mass(i);
  }
  const auto reaching_need = [&](const std::vector<Mass>& masses) {
    int k = buckets - 1;
    for (Mass sum = masses[k]; sum < fan.need; sum += masses[k]) --k;
    return k;
  };
  const int floor = reaching_need(lows);
  const int ceiling = reaching_need(highs);
  for (int k = ceiling + 1; k < buckets; ++k) fan.need -= lows[k];

  Buffer<std::uint32_t> rows(crowd.size);
  std::size_t count = 0;
  for (std::size_t i = 0; i < crowd.size; ++i) {
    rows[count] = static_cast<std::uint32_t>(i);
    count += static_cast<std::size_t>(placed[i][0] <= ceiling) & (placed[i][1] >= floor ? 1 : 0) &
             (crowd.mass(i) > 0 ? 1 : 0);
  }
  store.x.resize(count);
  store.y.resize(count);
  store.w.resize(count);
  for (std::size_t k = 0; k < count; ++k) {
    store.x[k] = crowd.x[rows[k]];
    store.y[k] = crowd.y[rows[k]];
    store.w[k] = crowd.mass(rows[k]);
  }
  fan.crowd = store.crowd();
}

}  // namespace

void narrow(Fan& fan, CrowdStore& store) { narrow_by<Heights>(fan, store); }

void narrow_finely(Fan& fan, CrowdStore& store) { narrow_by<FineHeights>(fan, store); }

}  // namespace standoff
