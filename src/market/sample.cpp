#include "market/sample.h"

#include <algorithm>
#include <numeric>

namespace standoff {
namespace {

/// A place within the `k`-th stratum of weight. It varies, so as not to follow a grid's columns.
double place_in_stratum(std::uint64_t k) {
  return static_cast<double>(k) + static_cast<double>(scrambled(k) >> 11) / 0x1p53;
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

PointStore draw_sample(const Instance& instance, std::size_t size, Work& work) {
  const WeightedPoints& points = instance.points;
  const double stratum = static_cast<double>(instance.total) / static_cast<double>(size);
  const auto mark = [&](std::size_t k) {
    return std::min(instance.total - 1,
                    static_cast<Mass>(place_in_stratum(k) * stratum * (1 - kAmpleError)));
  };
  Buffer<std::size_t> rows(size);
  Mass before = 0;
  std::size_t row = 0;
  for (std::size_t k = 0; k < size; ++k) {
    const Mass target = mark(k);
    if (points.w == nullptr) row = target;
    constexpr std::size_t kStride = 16;
    for (; points.w != nullptr && row + kStride < points.size; row += kStride) {
      const Mass skipped = std::reduce(points.w + row, points.w + row + kStride);
      if (before + skipped > target) break;
      before += skipped;
    }
    while (points.w != nullptr && before + points.w[row] <= target) before += points.w[row++];
    rows[k] = row;
  }
  // A loop of its own lets the cache misses overlap.
  PointStore sample;
  sample.x.resize(size);
  sample.y.resize(size);
  sample.w.resize(size);
  work.each_chunk(size, [&](std::size_t, std::size_t first, std::size_t count) {
    for (std::size_t k = first; k < first + count; ++k) {
      sample.x[k] = points.x[rows[k]];
      sample.y[k] = points.y[rows[k]];
      sample.w[k] = points.mass(rows[k]);
    }
  });
  return sample;
}

PointStore thinned(const WeightedPoints& points, std::size_t stride) {
  PointStore sample;
  sample.reserve(points.size / stride + 1);
  for (std::size_t row = 0, k = 0; row < points.size; row += stride, ++k) {
    const std::size_t i = row + scrambled(k) % stride;
    if (i < points.size) sample.add(points.at(i), points.mass(i));
  }
  return sample;
}

Instance unweighted(const Instance& instance, const PointStore& sample) {
  Instance drawn = instance;
  drawn.points = {sample.x.data(), sample.y.data(), nullptr, sample.size()};
  drawn.total = static_cast<Mass>(sample.size());
  return drawn;
}

double typical_weight(const WeightedPoints& sample) {
  constexpr std::size_t kLooks = 256;  // Tuned.
  std::vector<double> weights;
  for (std::size_t i = 0; i < sample.size; i += sample.size / kLooks + 1) {
    weights.push_back(static_cast<double>(sample.mass(i)));
  }
  // Under the median, which one customer with half the weight would be.
  const auto typical = weights.begin() + std::ssize(weights) * 3 / 8;
  std::ranges::nth_element(weights, typical);
  return *typical;
}

std::optional<Vec2> heavy_position(const WeightedPoints& sample) {
  // Tuned: one position with this part of the weight is heavy.
  constexpr std::size_t kHeavyPart = 32;
  std::optional<Vec2> heavy;
  std::size_t longest = sample.size / kHeavyPart;
  for (std::size_t first = 0, i = 0; i < sample.size; ++i) {
    if (sample.at(i) != sample.at(first)) first = i;
    if (i - first <= longest) continue;
    longest = i - first;
    heavy = sample.at(i);
  }
  return heavy;
}

double median_distance(const WeightedPoints& points, const Vec2& point) {
  std::vector<double> distances;
  for (std::size_t i = 0; i < points.size; ++i) {
    if (points.at(i) != point) distances.push_back(length(points.at(i) - point));
  }
  return distances.empty() ? 0 : median_of(std::move(distances));
}

Vec2 median_point(const WeightedPoints& points) {
  return {median_of({points.x, points.x + points.size}),
          median_of({points.y, points.y + points.size})};
}

}  // namespace standoff
