#pragma once

// A linear program in three unknowns: the point whose worst violation of some half-planes is least.

#include <array>
#include <span>

#include "exact/vec.h"

namespace standoff {

/// The constraint normal·x + rate·z ≥ bound, with a positive rate.
template <class Number>
struct Row {
  Vec<Number> normal;
  Number rate{};
  Number bound{};
};

template <class Number>
struct Minimax {
  Vec<Number> x;
  Number z{};
  /// The rows that decide it. Their normals surround the origin.
  std::array<std::size_t, 3> basis = {0, 1, 2};
};

/// The least z and its x, by the dual simplex method. With unit normals and rates, −z is the radius
/// of the largest circle inside all the half-planes, and z > 0 says that they have no common point.
/// The normals of the first three rows must surround the origin. Exact for mpq_class.
template <class Number>
[[nodiscard]] Minimax<Number> minimax(std::span<const Row<Number>> rows);

}  // namespace standoff
