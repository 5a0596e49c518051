#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "standoff/market.h"

namespace standoff {

/// Coordinates as formulas in integers, + - * /, brackets and sqrt(), such as "1/3 + 2*sqrt(5)".
struct ExactPoint {
  std::string x;
  std::string y;
};

/// An outlet and the customers that it wins.
struct Site {
  double x = 0;
  double y = 0;
  Weight weight;
  double share = 0;
  /// Set where no printable position was found: this is the site, and x and y are rounded from it.
  std::optional<ExactPoint> exact;

  [[nodiscard]] bool rounded() const { return exact.has_value(); }
};

struct Leader : Site {
  /// The leader can move this far in any direction and lose no more. A lower bound.
  double slack = 0;
  /// What a leader at the rounded x and y keeps. Set together with `exact`.
  std::optional<Weight> weight_when_rounded;
};

/// Two or three integer vectors that sum to zero and show that no site loses less (docs/model.md).
struct Proof {
  /// In decimal digits, of any length. Empty when nothing is lost.
  std::vector<std::array<std::string, 2>> directions;
};

/// The angles counter-clockwise from `from` to `to`, in degrees from the positive x axis.
/// `from` is in [0, 360) and `to` in [from, from + 360].
struct AngleRange {
  double from = 0;
  double to = 0;
};

/// Where the follower's best replies lie, seen from the leader.
struct ReplyAngles {
  /// The open ranges of directions in which the follower takes the most.
  std::vector<AngleRange> best_angles;
  /// The shortest range that covers them all.
  AngleRange covering_angle;
  /// The closed range of directions that holds every better site. Empty where the leader is a
  /// strong centroid: the covering angle exceeds 180°, so no site is better.
  std::optional<AngleRange> wedge;
};

/// Counts of a method's work, by name.
using Counts = std::map<std::string, std::int64_t>;

/// What every result says about its market.
struct Totals {
  std::int64_t customers = 0;
  Weight total_weight;
  /// The weights' digits did not fit 63 bits together, and were rounded to about 1e-18 of the
  /// total.
  bool weights_rounded = false;
};

struct Result : Totals {
  double min_distance = 0;
  /// The name of the method, or "respond" where the leader was given.
  std::string method;
  Leader leader;
  Site follower;
  /// Set by `solve`.
  std::optional<Proof> proof;
  /// Set by `respond`.
  std::optional<ReplyAngles> angles;
  Counts counts;
};

struct Verdict {
  bool accepted = false;
  /// What was found to hold, a sentence each.
  std::vector<std::string> checked;
  /// Why the result is rejected.
  std::string reason;
  /// The claims of an accepted result that were not checked, a sentence each.
  std::vector<std::string> unchecked{};
};

}  // namespace standoff
