#pragma once

// The two steps by which a level (see level.h) is traced through a range of directions. Narrowing
// drops the customers who cannot be the pivot anywhere in the range. Once few are left, a walk
// turns the direction through the range and follows the pivot exactly.

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// The directions from `from` to `to`, both included, within one quadrant. In each of them, the
/// pivot is the customer at whom the weight of `points`, counted from the furthest, reaches `need`.
struct DirectionRange {
  Normal from;
  Normal to;
  WeightedPoints points;
  /// Above 0, and at most the weight of `points`.
  Mass need;
};

/// Copies into `store`, which is new, the customers who may be the pivot somewhere in the range,
/// and makes them the range's points. The weight of those who are always further is taken off
/// `need`.
void narrow(DirectionRange& range, PointStore& store);

/// The same in twice the digits, for customers along a line that is straight but for rounding.
void narrow_finely(DirectionRange& range, PointStore& store);

/// The pivot of a range that is a single direction.
[[nodiscard]] Vec2 pivot_of(DirectionRange range);

/// Appends a cone cut for each pivot of the range. It reads all of the range's points each time
/// that one of them passes the pivot, so they should be few.
void walk(const DirectionRange& range, Mass level, std::vector<ConeCut>& cones);

/// Appends a cone cut, or widens the last one if this continues it with the same pivot.
void append(std::vector<ConeCut>& cones, const ConeCut& cone);

}  // namespace standoff
