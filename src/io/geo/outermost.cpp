#include "io/geo/outermost.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "market/work.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "io/geo/outermost.cpp"
#include <hwy/foreach_target.h>
// foreach_target.h must come first.
#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace standoff::io::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Tuned: the box round this many rows usually rules out most directions.
constexpr std::size_t kBlock = 256;
using Column = std::array<double, kBlock>;

/// The vectors of consecutive rows, and the box round them.
class Block {
 public:
  /// A short block repeats its last row.
  Block(const double* x, const double* y, std::size_t count, Surface surface) {
    std::fill(std::copy_n(x, count, axes_[0].begin()), axes_[0].end(), x[count - 1]);
    std::fill(std::copy_n(y, count, axes_[1].begin()), axes_[1].end(), y[count - 1]);
    if (surface == Surface::kSphere) lift();
    for (std::size_t axis = 0; axis < (surface == Surface::kSphere ? 3 : 2); ++axis) bound(axis);
  }

  /// Rounding never reverses an order, so no row's own sum exceeds this one.
  [[nodiscard]] double most_along(const Vector3& to) const {
    const auto term = [&](int k) { return to[k] * (to[k] < 0 ? low_[k] : high_[k]); };
    return term(0) + term(1) + term(2);
  }

  /// The farthest that a row reaches.
  [[nodiscard]] double reach(const Vector3& to) const {
    const hn::CappedTag<double, kBlock / 2> d;
    auto most = hn::Set(d, -HUGE_VAL);
    const auto x = hn::Set(d, to[0]);
    const auto y = hn::Set(d, to[1]);
    const auto z = hn::Set(d, to[2]);
    const auto flat = [&](std::size_t i) HWY_ATTR {
      return hn::Add(hn::Mul(hn::LoadU(d, &axes_[0][i]), x),
                     hn::Mul(hn::LoadU(d, &axes_[1][i]), y));
    };
    const auto solid = [&](std::size_t i)
                           HWY_ATTR { return hn::MulAdd(hn::LoadU(d, &axes_[2][i]), z, flat(i)); };
    const auto scan = [&](const auto& along) HWY_ATTR {
      for (std::size_t i = 0; i < kBlock; i += 2 * hn::Lanes(d)) {
        most = hn::Max(most, hn::Max(along(i), along(i + hn::Lanes(d))));
      }
    };
    to[2] == 0 ? scan(flat) : scan(solid);
    return hn::GetLane(hn::MaxOfLanes(d, most));
  }

  [[nodiscard]] double along(std::size_t row, const Vector3& to) const {
    const double flat = axes_[0][row] * to[0] + axes_[1][row] * to[1];
    return to[2] == 0 ? flat : flat + axes_[2][row] * to[2];
  }

 private:
  void lift() {
    const hn::CappedTag<double, kBlock> d;
    const auto degree = hn::Set(d, std::numbers::pi / 180);
    for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      const auto lon = hn::Mul(hn::LoadU(d, &axes_[0][i]), degree);
      const auto lat = hn::Mul(hn::LoadU(d, &axes_[1][i]), degree);
      const auto ring = hn::Cos(d, lat);
      hn::StoreU(hn::Mul(ring, hn::Cos(d, lon)), d, &axes_[0][i]);
      hn::StoreU(hn::Mul(ring, hn::Sin(d, lon)), d, &axes_[1][i]);
      hn::StoreU(hn::Sin(d, lat), d, &axes_[2][i]);
    }
  }

  void bound(std::size_t axis) {
    const hn::CappedTag<double, kBlock> d;
    auto low = hn::Set(d, HUGE_VAL);
    auto high = hn::Set(d, -HUGE_VAL);
    for (std::size_t i = 0; i < kBlock; i += hn::Lanes(d)) {
      low = hn::Min(low, hn::LoadU(d, &axes_[axis][i]));
      high = hn::Max(high, hn::LoadU(d, &axes_[axis][i]));
    }
    low_[axis] = hn::GetLane(hn::MinOfLanes(d, low));
    high_[axis] = hn::GetLane(hn::MaxOfLanes(d, high));
  }

  std::array<Column, 3> axes_;
  Vector3 low_{};
  Vector3 high_{};
};

/// With no `rows`, raises each direction's `bar` to the farthest that a row reaches. Otherwise
/// lists the rows that reach a bar.
void scan_rows(std::span<const double> x, std::span<const double> y, Surface surface,
               std::span<const Vector3> directions, double* bar, std::vector<std::size_t>* rows) {
  for (std::size_t first = 0; first < x.size(); first += kBlock) {
    const std::size_t count = std::min(kBlock, x.size() - first);
    const Block block(&x[first], &y[first], count, surface);
    std::array<bool, kBlock> reached{};
    bool any = false;
    for (std::size_t k = 0; k < directions.size(); ++k) {
      if (block.most_along(directions[k]) < bar[k]) continue;
      const double most = block.reach(directions[k]);
      if (rows == nullptr) {
        bar[k] = std::max(bar[k], most);
      } else if (most >= bar[k]) {
        any = true;
        for (std::size_t i = 0; i < kBlock; ++i)
          reached[i] |= block.along(i, directions[k]) >= bar[k];
      }
    }
    for (std::size_t i = 0; any && i < count; ++i) {
      if (reached[i]) rows->push_back(first + i);
    }
  }
}

}  // namespace standoff::io::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace standoff::io {

HWY_EXPORT(scan_rows);

std::vector<std::size_t> outermost_rows(std::span<const double> x, std::span<const double> y,
                                        Surface surface, std::span<const Vector3> directions,
                                        const Options& run) {
  // Needed for correctness. Vector sines are within 3 units in the last place, so a sum of three
  // products of them is within 2^-47 of the C library's. In the plane, the sums are the same.
  const double tolerance = surface == Surface::kSphere ? 0x1p-44 : 0;
  const std::size_t chunks = Work::chunks(x.size());
  std::vector<std::vector<double>> reach(chunks, std::vector(directions.size(), -HUGE_VAL));
  std::vector<std::vector<std::size_t>> found(chunks);
  Work work(run);
  work.each_chunk(x.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    HWY_DYNAMIC_DISPATCH(scan_rows)
    (x.subspan(first, count), y.subspan(first, count), surface, directions, reach[chunk].data(),
     nullptr);
  });
  std::vector bar(directions.size(), -HUGE_VAL);
  for (const std::vector<double>& own : reach) {
    for (std::size_t k = 0; k < bar.size(); ++k) bar[k] = std::max(bar[k], own[k] - tolerance);
  }
  work.each_chunk(x.size(), [&](std::size_t chunk, std::size_t first, std::size_t count) {
    if (std::ranges::equal(reach[chunk], bar, std::less())) return;
    HWY_DYNAMIC_DISPATCH(scan_rows)
    (x.subspan(first, count), y.subspan(first, count), surface, directions, bar.data(),
     &found[chunk]);
  });
  std::vector<std::size_t> rows;
  for (std::size_t chunk = 0; chunk < chunks; ++chunk) {
    for (const std::size_t row : found[chunk]) rows.push_back(chunk * Work::kChunk + row);
  }
  return rows;
}

}  // namespace standoff::io
#endif
