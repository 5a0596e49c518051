#pragma once

// The paper's four algorithms for the whole plane. Each runs on one thread, and throws InputError
// beyond its limit in standoff/paper.h.

#include "market/market.h"

namespace standoff::paper {

/// Theorem 2, Drezner's O(n⁵ log n): evaluates every candidate.
[[nodiscard]] Result solve_by_enumeration(const Market& market, double min_distance, Work& work);

/// Drezner's and Hakimi's search over shares, for R = 0 only. Expected O(n² log n).
[[nodiscard]] Result solve_by_lp(const Market& market, double min_distance, Work& work);

/// The O(n³ log² n) of Section 3.2: the best site on each tangent.
[[nodiscard]] Result solve_by_lines(const Market& market, double min_distance, Work& work);

/// Theorem 3, the main result. Expected O(n² log n).
[[nodiscard]] Result solve_by_parametric_search(const Market& market, double min_distance,
                                                Work& work);

}  // namespace standoff::paper
