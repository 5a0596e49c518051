#pragma once

// Finds the least minimal distance R at which some site loses less than a given weight. That R is
// seldom a decimal, so it is bracketed: an optimum shows that one distance is enough, and a proof
// shows that a slightly shorter one is not. `protect`, `curve` and the yolk all rest on this.

#include <memory>
#include <optional>

#include "market/condensed.h"
#include "solve/cutting/search.h"

namespace standoff {

/// The optimum at one minimal distance.
struct Solved {
  /// `near` is where the optimum is expected, if that is known.
  Solved(const Condensed& instances, double distance, const std::optional<Vec2>& near, Work& work);
  Solved(const Solved&) = delete;
  Solved& operator=(const Solved&) = delete;

  double min_distance;
  Instance instance;
  ReductionStack stack;
  Optimum optimum;
};

/// A minimal distance at which every site loses some level or more, and the proof of that.
struct TooShort {
  double min_distance = 0;
  Directions proof;
};

/// Two distances within kDistanceTolerance of each other, or just 0.
struct Bracket {
  std::optional<TooShort> too_short;
  std::shared_ptr<const Solved> enough;
};

/// Brackets the least distance at which some site loses less than `level`, which is above 0.
[[nodiscard]] Bracket least_distance(const Condensed& instances, Mass level,
                                     std::optional<TooShort> known, Work& work);

}  // namespace standoff
