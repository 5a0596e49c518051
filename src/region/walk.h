#pragma once

#include <vector>

#include "solve/cutting/cone_cut.h"

namespace standoff {

/// A closed cone of directions within one quadrant. In each, the pivot is the customer of `points`
/// with whom the weight, counted from the furthest, reaches `need`.
struct DirectionRange {
  Normal from;
  Normal to;
  WeightedPoints points;
  Mass need;
};

/// Appends the range's cone cuts. It reads the whole point set each time that a customer passes the
/// pivot.
void walk(const DirectionRange& range, Mass level, std::vector<ConeCut>& cones);

/// Lengthens the last cone cut instead, where the two are one.
void append(std::vector<ConeCut>& cones, const ConeCut& cone);

}  // namespace standoff
