#pragma once

#include <vector>

#include "solve/cutting/cap.h"

namespace standoff {

/// A closed cone of directions within one quadrant. In each, the pivot is the customer of `crowd`
/// with whom the weight, counted from the furthest, reaches `need`.
struct Fan {
  Normal from;
  Normal to;
  Crowd crowd;
  Mass need;
};

/// Appends the fan's caps. It reads the whole crowd each time that a customer passes the pivot.
void walk(const Fan& fan, Mass level, std::vector<Cap>& caps);

/// Lengthens the last cap instead, where the two are one.
void append(std::vector<Cap>& caps, const Cap& cap);

}  // namespace standoff
