#pragma once

#include <cstdint>

#include "exact/vec.h"
#include "market/buffer.h"

namespace standoff {

/// Weights inside the solver are whole numbers, and all of a market's fit this type together.
using Mass = std::int64_t;
/// A double up to this converts to a Mass, and a rounded sum under it cannot hide an overflow.
inline constexpr double kSafeMass = 9.2e18;

/// A view of customers in the solver's plane, where each double is exact.
struct WeightedPoints {
  const double* x = nullptr;
  const double* y = nullptr;
  /// Null when each customer weighs 1.
  const Mass* w = nullptr;
  std::size_t size = 0;

  [[nodiscard]] Vec2 at(std::size_t i) const { return {x[i], y[i]}; }
  [[nodiscard]] Mass mass(std::size_t i) const { return w != nullptr ? w[i] : 1; }
  void prefetch_mass(std::size_t i) const {
    if (w != nullptr) __builtin_prefetch(w + i);
  }
  [[nodiscard]] WeightedPoints slice(std::size_t first, std::size_t count) const {
    return {x + first, y + first, w != nullptr ? w + first : nullptr, count};
  }
};

/// Storage for a WeightedPoints.
struct PointStore {
  Buffer<double> x;
  Buffer<double> y;
  Buffer<Mass> w;

  void add(const Vec2& position, Mass mass) {
    x.push_back(position.x);
    y.push_back(position.y);
    w.push_back(mass);
  }
  void reserve(std::size_t count) {
    x.reserve(count);
    y.reserve(count);
    w.reserve(count);
  }
  [[nodiscard]] std::size_t size() const { return x.size(); }
  [[nodiscard]] WeightedPoints points() const { return {x.data(), y.data(), w.data(), x.size()}; }
};

/// One customer for each position that has weight, in order of first appearance.
[[nodiscard]] PointStore merge_repeats(const WeightedPoints& points);

}  // namespace standoff
