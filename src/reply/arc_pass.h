#pragma once

// Seen from the leader, the directions in which a follower takes one customer form an open arc.
// This is the vector code that finds the arcs of a block of customers, either as two angles or as a
// range of bins. The bounds on its rounding are derived in arc_pass.cpp.

#include <cstdint>

#include "reply/approx_site.h"
#include "reply/direction.h"

namespace standoff {

/// The most customers in one call. Output arrays must hold this many.
inline constexpr std::size_t kArcBlock = 512;

/// `count` bins of `width` each, counter-clockwise from `from`.
struct Bins {
  Ticks from = 0;
  Ticks width = 0;
  std::int32_t count = 0;
};

enum class Certainty {
  /// Every bin with a direction in which the customer is taken from some site within reach.
  kPossibly,
  /// Only bins in all of whose directions it is taken from every site within reach. With
  /// a negative reach, from a site that retreats so far.
  kSurely,
  /// The bins in whose middle it seems to be taken from the site, once γ is changed by
  /// the reach, which may be negative. No guarantee.
  kProbably,
};

/// Each customer covers the bins first ≤ b < last, or, where first > last, all but last ≤ b <
/// first.
void arc_bins(const WeightedPoints& block, const ApproxSite& approx, double reach,
              Certainty certainty, const Bins& bins, std::int32_t* first, std::int32_t* last);

/// How far a pseudo-angle from `arc_angles` can be from the truth.
inline constexpr double kAngleError = 0x1p-37;
/// An error e in a customer's offset turns its arc's ends by e / t, where t is the length of its
/// tangent to the γ-circle. With t > kClearance · e, that is under a quarter of kAngleError.
inline constexpr double kClearance = 4 / kAngleError;
/// Marks in `start`: the customer is never taken, or is too near the γ-circle for doubles.
inline constexpr double kNoArc = -1;
inline constexpr double kUndecidedArc = -2;

/// Each customer's arc from `start` to `end`, both in [0, 4].
void arc_angles(const WeightedPoints& block, const ApproxSite& approx, double* start, double* end);

}  // namespace standoff
