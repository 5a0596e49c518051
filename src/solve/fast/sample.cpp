#include "solve/fast/sample.h"

#include <algorithm>
#include <numeric>

namespace standoff {
namespace {

/// A place within the `k`-th stretch of weight. It varies, so as not to follow a grid's columns.
double place_in_stretch(std::uint64_t k) {
  std::uint64_t bits = (k + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9;
  return static_cast<double>(k) + static_cast<double>(bits >> 11) * 0x1p-53;
}

}  // namespace

CrowdStore draw_sample(const Game& game, std::size_t size, Work& work) {
  const Crowd& crowd = game.crowd;
  const double stretch = static_cast<double>(game.total) / static_cast<double>(size);
  const auto mark = [&](std::size_t k) {
    return std::min(game.total - 1,
                    static_cast<Mass>(place_in_stretch(k) * stretch * (1 - 0x1p-40)));
  };
  CrowdStore sample;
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
    sample.add(crowd.at(row), crowd.mass(row));
  }
  work.check();
  return sample;
}

Vec2 median_point(const Crowd& crowd) {
  const auto median = [&](const double* column) {
    std::vector<double> values(column, column + crowd.size);
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::ranges::nth_element(values, middle);
    return *middle;
  };
  return {median(crowd.x), median(crowd.y)};
}

}  // namespace standoff
