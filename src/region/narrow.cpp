// The pivot's height (see reply/height_pass.h) stays between a floor and a ceiling throughout a
// range, so whoever stays under the floor or over the ceiling is never the pivot. A histogram of a
// sample proposes the two, and the pass that drops the customers also proves them.

#include <algorithm>
#include <array>

#include "market/sample.h"
#include "region/direction_range.h"
#include "reply/height_pass.h"

namespace standoff {
namespace {

// All of these are tuned, on contours of Gaussian and clustered samples of a million.
/// The customers who are looked at to place the buckets, and the limits on the number of those.
constexpr std::size_t kProbes = 11, kFewestBuckets = 32, kMostBuckets = 1024;
/// From this many customers on, the histogram is of a sample of about kSamplePerRoot √n.
constexpr std::size_t kWorthSampling = 2000;
constexpr double kSamplePerRoot = 12;
/// A sample's floor and ceiling are widened by this many standard errors.
constexpr double kStandardErrors = 2.5;
/// A sample's band is refused if it keeps more than this part. Where a few customers hold much of
/// the weight, it can be so wide that no range would ever shrink.
constexpr double kMostKeptBySample = 0.6;

std::array<double, kProbes> sorted_probes(const WeightedPoints& points, const auto& value_of) {
  std::array<double, kProbes> values;
  for (std::size_t k = 0; k < kProbes; ++k) {
    values[k] = value_of(points.at(k * points.size / kProbes));
  }
  std::ranges::sort(values);
  return values;
}

/// Heights over a point in the middle of the customers.
struct CentredHeights : Heights {
  explicit CentredHeights(const DirectionRange& range)
      : Heights{unit(range.from.approx()), unit(range.to.approx()), range.points.at(0)} {
    const auto along = sorted_probes(range.points, [&](Vec2 p) { return dot(first, p - origin); });
    const auto across =
        sorted_probes(range.points, [&](Vec2 p) { return cross(first, p - origin); });
    origin = origin + along[kProbes / 2] * first + across[kProbes / 2] * turned(first);
    const auto width = [](const auto& probes) { return (probes[kProbes - 2] - probes[1]) / 2; };
    spread = std::max(width(along) + cross(first, last) * width(across), Ball::kSmall);
  }

  /// Most heights are within this of 0.
  double spread;
};

/// The same in Balls. Scaling and shifting the heights at one end of the range keeps every order
/// within it, so both ends are given the same spread.
class FineHeights {
 public:
  explicit FineHeights(const DirectionRange& range)
      : origin_(vec_cast<Ball>(range.points.at(0))),
        ends_{end_at(range.from, range.points), end_at(range.to, range.points)} {}

  [[nodiscard]] HeightBounds of(const WeightedPoints& block) const {
    HeightBounds bounds;
    for (std::size_t i = 0; i < block.size; ++i) {
      const Vec<Ball> offset = vec_cast<Ball>(block.at(i)) - origin_;
      const Ball a = dot(ends_[0].normal, offset) - ends_[0].middle;
      const Ball b = dot(ends_[1].normal, offset) - ends_[1].middle;
      // An error bound: the balls' own, doubled, and room for the roundings in applying it.
      constexpr double kSumError = 0x1p-50;
      const double error_bound =
          2 * (a.spread() + b.spread()) + kSumError * (std::abs(a.high) + std::abs(b.high));
      const bool is_known = std::isfinite(error_bound);
      bounds.low[i] = is_known ? std::min(a.high, b.high) - error_bound : -INFINITY;
      bounds.high[i] = is_known ? std::max(a.high, b.high) + error_bound : INFINITY;
    }
    return bounds;
  }

  double spread = 1;

 private:
  struct End {
    Vec<Ball> normal;
    double middle = 0;
  };

  [[nodiscard]] End end_at(const Normal& normal, const WeightedPoints& points) const {
    const Vec<Ball> exact = normal.exact<Ball>();
    const auto heights =
        sorted_probes(points, [&](Vec2 p) { return dot(exact, vec_cast<Ball>(p) - origin_).high; });
    const double scale = 1 / std::max(heights[kProbes - 2] - heights[1], Ball::kSmall);
    return {Ball(scale) * exact, scale * heights[kProbes / 2]};
  }

  Vec<Ball> origin_;
  std::array<End, 2> ends_;
};

/// A floor that the lower bounds of `for_floor` of the weight reach, and a ceiling that the upper
/// bounds of less than `for_ceiling` exceed.
std::pair<double, double> band_for(const WeightedPoints& points, const auto& heights,
                                   Mass for_floor, Mass for_ceiling) {
  const Buckets buckets = {heights.spread, static_cast<std::int32_t>(std::clamp(
                                               points.size / 2, kFewestBuckets, kMostBuckets))};
  std::array<Mass, kMostBuckets> lows;
  std::array<Mass, kMostBuckets> highs;
  std::fill_n(lows.begin(), buckets.count, 0);
  std::fill_n(highs.begin(), buckets.count, 0);
  each_block(points, [&](const WeightedPoints block, std::size_t) {
    const HeightBounds bounds = heights.of(block);
    const Buckets::Indices low = buckets.of(bounds.low, block.size);
    const Buckets::Indices high = buckets.of(bounds.high, block.size);
    for (std::size_t i = 0; i < block.size; ++i) {
      lows[low[i]] += block.mass(i);
      highs[high[i]] += block.mass(i);
    }
  });
  const auto bucket_reaching = [&](const auto& masses, Mass need) {
    int k = buckets.count - 1;
    for (Mass sum = masses[k]; sum < need && k > 0; sum += masses[k]) --k;
    return k;
  };
  // A tolerance, in buckets, for the rounding in their limits. The band is proven afterwards.
  constexpr double kPadding = 0.01;
  return {buckets.height_at(bucket_reaching(lows, for_floor) - kPadding),
          buckets.height_at(bucket_reaching(highs, for_ceiling) + 1 + kPadding)};
}

std::pair<double, double> band_from_sample(const DirectionRange& range, const auto& heights) {
  const WeightedPoints& points = range.points;
  const auto stride = static_cast<std::size_t>(std::sqrt(points.size) / kSamplePerRoot);
  PointStore sample;
  sample.x.resize(points.size / stride);
  sample.y.resize(sample.size());
  sample.w.resize(sample.size());
  double sum = 0;
  double squares = 0;
  for (std::size_t k = 0; k < sample.size(); ++k) {
    // As `thinned` does, but without its division, which would take longer than the histogram.
    const std::size_t row = k * stride + ((scrambled(k) >> 32) * stride >> 32);
    sample.x[k] = points.x[row];
    sample.y[k] = points.y[row];
    const auto mass = static_cast<double>(sample.w[k] = points.mass(row));
    sum += mass;
    squares += mass * mass;
  }
  // The sampled weight beyond the pivot is about `need`, with the variance of a sum of draws.
  const double need = std::min(sum, static_cast<double>(range.need) / stride);
  const double variance = need * (squares / (sum + 1) - need / sample.size());
  const double margin = std::min(sum, kStandardErrors * std::sqrt(std::max(variance, 0.0))) + 1;
  const auto mass = [&](double value) { return static_cast<Mass>(std::min(value, 0x1p62)); };
  return band_for(sample.points(), heights, mass(need + margin), mass(need - margin));
}

void narrow_by(const auto& heights, DirectionRange& range, PointStore& store) {
  const auto keep = [&](std::pair<double, double> limits, double most_kept = 1) {
    const Band band(range.points, heights, limits.first, limits.second, store);
    const Band::Masses& masses = band.masses();
    if (masses.never_under_floor < range.need || masses.ever_over_ceiling >= range.need ||
        store.size() > most_kept * range.points.size) {
      return false;
    }
    range.need -= masses.always_over_ceiling;
    range.points = store.points();
    return true;
  };
  if (range.points.size >= kWorthSampling &&
      keep(band_from_sample(range, heights), kMostKeptBySample))
    return;
  // If even this band fails, by rounding, the range keeps all of its points.
  if (!keep(band_for(range.points, heights, range.need, range.need))) keep({-INFINITY, INFINITY});
}

}  // namespace

void narrow(DirectionRange& range, PointStore& store) {
  narrow_by(CentredHeights(range), range, store);
}

void narrow_finely(DirectionRange& range, PointStore& store) {
  narrow_by(FineHeights(range), range, store);
}

}  // namespace standoff
