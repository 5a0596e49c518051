#pragma once

#include <array>
#include <optional>

#include "solve/cutting/cap.h"

namespace standoff {

/// In floating point, the least γ at which some caps have a common point. It may be negative.
struct Tightest {
  double gamma = 0;
  Vec2 site;
  /// The tangents that decide it.
  std::array<Cut, 3> cuts;
};

/// For the sites that lose less than `level` in a view. A fold's answer is the whole game's only
/// if the move from its centre and the change in γ together are within its reach.
[[nodiscard]] Tightest tightest(const View& view, Mass level, Work& work);

}  // namespace standoff
