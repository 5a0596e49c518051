#include "market/sample.h"

#include <algorithm>
#include <numeric>

namespace standoff {
namespace {

/// A place within the `k`-th stretch of weight. It varies, so as not to follow a grid's columns.
double place_in_stretch(std::uint64_t k) {
  return static_cast<double>(k) + static_cast<double>(scrambled(k) >> 11) * 0x1p-53;
}

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::ranges::nth_element(values, middle);
  return *middle;
}

}  // namespace

CrowdStore draw_sample(const Game& game, std::size_t size, Work& work) {
  const Crowd& crowd = game.crowd;
  const double stretch = static_cast<double>(game.total) / static_cast<double>(size);
  const auto mark = [&](std::size_t k) {
    return std::min(game.total - 1,
                    static_cast<Mass>(place_in_stretch(k) * stretch * (1 - 0x1p-40)));
  };
  Buffer<std::size_t> rows(size);
  Mass before = 0;
  std::size_t row = 0;
  for (std::size_t k = 0; k < size; ++k) {
    const Mass target = mark(k);
    if (crowd.w == nullptr) row = target;
    constexpr std::size_t kStride = 16;
    for (; crowd.w != nullptr && row + kStride < crowd.size; row += kStride) {
      const Mass skipped = std::reduce(crowd.w + row, crowd.w + row + kStride);
      if (before + skipped > target) break;
      before += skipped;
    }
    while (crowd.w != nullptr && before + crowd.w[row] <= target) before += crowd.w[row++];
    rows[k] = row;
  }
  // A loop of its own lets the cache misses overlap.
  CrowdStore sample;
  sample.x.resize(size);
  sample.y.resize(size);
  sample.w.resize(size);
  work.each_chunk(size, [&](std::size_t, std::size_t first, std::size_t count) {
    for (std::size_t k = first; k < first + count; ++k) {
      sample.x[k] = crowd.x[rows[k]];
      sample.y[k] = crowd.y[rows[k]];
      sample.w[k] = crowd.mass(rows[k]);
    }
  });
  return sample;
}

CrowdStore thinned(const Crowd& crowd, std::size_t stride) {
  CrowdStore sample;
  sample.reserve(crowd.size / stride + 1);
  for (std::size_t row = 0, k = 0; row < crowd.size; row += stride, ++k) {
    const std::size_t i = row + scrambled(k) % stride;
    if (i < crowd.size) sample.add(crowd.at(i), crowd.mass(i));
  }
  return sample;
}

Game unweighted(const Game& game, const CrowdStore& sample) {
  Game drawn = game;
  drawn.crowd = {sample.x.data(), sample.y.data(), nullptr, sample.size()};
  drawn.total = static_cast<Mass>(sample.size());
  return drawn;
}

double typical_weight(const Crowd& sample) {
  std::vector<double> weights;
  for (std::size_t i = 0; i < sample.size; i += sample.size / 256 + 1) {
    weights.push_back(static_cast<double>(sample.mass(i)));
  }
  // Under the median, which one customer with half the weight would be.
  const auto typical = weights.begin() + std::ssize(weights) * 3 / 8;
  std::ranges::nth_element(weights, typical);
  return *typical;
}

std::optional<Vec2> heavy_position(const Crowd& sample) {
  std::optional<Vec2> heavy;
  std::size_t longest = sample.size / 32;
  for (std::size_t first = 0, i = 0; i < sample.size; ++i) {
    if (sample.at(i) != sample.at(first)) first = i;
    if (i - first <= longest) continue;
    longest = i - first;
    heavy = sample.at(i);
  }
  return heavy;
}

double median_distance(const Crowd& crowd, const Vec2& point) {
  std::vector<double> distances;
  for (std::size_t i = 0; i < crowd.size; ++i) {
    if (crowd.at(i) != point) distances.push_back(length(crowd.at(i) - point));
  }
  return distances.empty() ? 0 : median_of(std::move(distances));
}

Vec2 median_point(const Crowd& crowd) {
  return {median_of({crowd.x, crowd.x + crowd.size}), median_of({crowd.y, crowd.y + crowd.size})};
}

}  // namespace standoff
