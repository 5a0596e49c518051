#pragma once

// A customer's height in a direction d is d·(customer − origin), for a unit d. As d turns through a
// range of less than a half turn, the height is, up to a factor that all customers share, a mean of
// its values at the two ends. So if both of one customer's end heights exceed both of another's,
// the first is the further in every direction of the range. These vector passes bound the heights,
// count them into buckets, and keep the customers whose bounds meet a band.

#include <array>
#include <cstdint>
#include <utility>

#include "market/weighted_points.h"

namespace standoff {

/// The most customers in one call. Tuned: their bounds stay in the nearest cache.
inline constexpr std::size_t kHeightBlock = 512;

/// Calls visit(block, its first row) for consecutive blocks of the customers.
void each_block(const WeightedPoints& points, const auto& visit) {
  for (std::size_t row = 0; row < points.size; row += kHeightBlock) {
    visit(points.slice(row, std::min(kHeightBlock, points.size - row)), row);
  }
}

/// For each customer of a block, bounds on both of its end heights, rounding included.
struct HeightBounds {
  alignas(64) std::array<double, kHeightBlock> low;
  alignas(64) std::array<double, kHeightBlock> high;
};

/// The heights over `origin` for the directions from `first` to `last`. The bounds are tightest for
/// customers near the origin.
struct Heights {
  /// From `unit`, of a vector that is exact or rounded once.
  Vec2 first;
  Vec2 last;
  Vec2 origin;

  [[nodiscard]] HeightBounds of(const WeightedPoints& block) const;
};

/// Buckets for all heights, which are finest within `spread` of 0. A greater height never has a
/// lower bucket.
struct Buckets {
  using Indices = std::array<std::int32_t, kHeightBlock>;

  double spread;
  std::int32_t count;

  [[nodiscard]] Indices of(const std::array<double, kHeightBlock>& heights, std::size_t size) const;
  /// About the height at a place from 0 to `count`, and infinite from there on.
  [[nodiscard]] double height_at(double place) const;
};

/// Sorts customers by how their bounds lie against the heights from `floor` to `ceiling`.
class Band {
 public:
  /// Fills `kept` with the customers who have weight and whose bounds meet the band.
  /// `heights.of(block)` gives the HeightBounds.
  Band(const WeightedPoints& points, const auto& heights, double floor, double ceiling,
       PointStore& kept)
      : floor_(floor), ceiling_(ceiling), kept_(kept) {
    // Room that is never written to costs nothing.
    resize(points.size, points.w != nullptr);
    std::size_t count = 0;
    each_block(points, [&](const WeightedPoints& block, std::size_t) {
      count = add(block, heights.of(block), count);
    });
    resize(count, points.w != nullptr);
  }

  struct Masses {
    Mass always_over_ceiling = 0;
    Mass ever_over_ceiling = 0;
    Mass never_under_floor = 0;
  };
  [[nodiscard]] const Masses& masses() const { return masses_; }

 private:
  void resize(std::size_t size, bool is_weighted);
  /// Writes from row `count` on, and returns the new count.
  std::size_t add(const WeightedPoints& block, const HeightBounds& bounds, std::size_t count);

  double floor_;
  double ceiling_;
  PointStore& kept_;
  Masses masses_;
};

}  // namespace standoff
