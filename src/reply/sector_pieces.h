#pragma once

// Cuts a sector into narrower ones, in which fewer customers can change sides. A search that knows
// which directions matter for which sites gets much further by this than by `reduce`, which must
// allow for every site of a disc in every direction.

#include <vector>

#include "reply/histogram.h"

namespace standoff {

/// The directions from one tick to another.
struct TickSpan {
  Ticks from;
  Ticks to;
};

/// Cuts a sector into at most `parts` even pieces. With a histogram of just that sector, each piece
/// is trimmed to its bins that reach `level`, or left out if it has none.
[[nodiscard]] std::vector<TickSpan> pieces_of(const Sector& sector, int parts,
                                              const Histogram* upper = nullptr, Mass level = 0);

/// A sector that holds its own customers. Move it, and do not copy it.
struct OwnedSector : Sector {
  PointStore store;
};

/// The piece `span` of a sector, for leaders within `reach` of any of `sites`. Customers who are
/// always taken go into the base, and those who never are go. The span is at most a quarter turn,
/// in a plain frame. `gamma` is rounded to the nearest double or the next.
[[nodiscard]] OwnedSector piece_for(const Sector& sector, TickSpan span,
                                    const WeightedPoints& sites, double reach = 0,
                                    double gamma = 0);

}  // namespace standoff
