#pragma once

// What is done with the ranges of bins that `arc_bins` gives: adding them into a histogram, and
// picking out the customers whose arcs end near the bins that a reduction keeps.

#include <array>
#include <cstdint>
#include <vector>

#include "reply/arc_pass.h"

namespace standoff {

/// The bins that each customer of a block covers.
struct BinRanges {
  alignas(64) std::array<std::int32_t, kArcBlock> first;
  alignas(64) std::array<std::int32_t, kArcBlock> last;

  BinRanges(const WeightedPoints& block, const ApproxSite& approx, double reach,
            Certainty certainty, const Bins& bins) {
    arc_bins(block, approx, reach, certainty, bins, first.data(), last.data());
  }
};

/// Adds each customer's weight to `steps` where its range starts, and takes it off where it ends.
/// Partial sums may wrap around; totals do not.
void add_steps(const WeightedPoints& block, const BinRanges& ranges, std::uint64_t* steps);

/// A table, small enough for the nearest cache, of the bins within `swing` of some marked ones.
struct Marks {
  static constexpr int kCellBits = 2;
  /// The cell before this one is never set, and this one always.
  static constexpr std::int32_t kAlways = 1;
  static constexpr std::int32_t kFirstCell = 2;

  Marks(std::int32_t bin_count, std::int32_t usual_swing);
  /// Marks first ≤ b < last.
  void mark(std::int32_t first, std::int32_t last);

  std::int32_t bins;
  std::int32_t swing;
  std::vector<std::uint8_t> cells;
};

/// Lists the rows below `size` whose outer range holds a marked bin that the inner one does not,
/// and a few others. Returns how many there are.
std::size_t rows_near_marks(const BinRanges& outer, const BinRanges& inner, std::size_t size,
                            const Marks& marks, std::int32_t* rows);

}  // namespace standoff
