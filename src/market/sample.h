#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// Tuned: a sample that is to locate the optimum is this many times smaller than the market.
inline constexpr std::size_t kThinning = 48;

/// Bits that look random, and are the same on every run.
[[nodiscard]] inline std::uint64_t scrambled(std::uint64_t k) {
  std::uint64_t bits = (k + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 31) * 0xbf58476d1ce4e5b9;
  return bits ^ bits >> 29;
}

/// About `size` customers drawn in proportion to their weights, so that each stands for the same
/// part of the total and the heavy are never missed. Each keeps its own weight. Deterministic.
[[nodiscard]] PointStore draw_sample(const Instance& instance, std::size_t size, Work& work);

/// Every `stride`-th customer or so, whatever they weigh.
[[nodiscard]] PointStore thinned(const WeightedPoints& points, std::size_t stride);

/// The instance of a sample, in which each customer weighs 1.
[[nodiscard]] Instance unweighted(const Instance& instance, const PointStore& sample);

/// What a typical customer of a sample weighs.
[[nodiscard]] double typical_weight(const WeightedPoints& sample);

/// The position of a 32nd or more of a sample, if one has that many in a row.
[[nodiscard]] std::optional<Vec2> heavy_position(const WeightedPoints& sample);

/// The median distance from `point` of those who are elsewhere, or 0.
[[nodiscard]] double median_distance(const WeightedPoints& points, const Vec2& point);

/// The medians of x and of y, ignoring weights.
[[nodiscard]] Vec2 median_point(const WeightedPoints& points);

}  // namespace standoff
