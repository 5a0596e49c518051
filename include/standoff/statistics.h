#pragma once

// Halfspace depth in statistics, and the spatial model of voting. These are the questions of
// planning.h at R = 0: the customers are a sample or the voters' ideal points, and what a leader
// keeps at a point is its Tukey depth. docs/statistics.md and docs/voting.md describe them.
//
// Calls behave as those of standoff.h do, and read neither `Options::min_distance` nor `method`.
// planning.h declares the short forms `tukey_depth`, `tukey_median` and `yolk`.
//
// A share that is the double nearest to a fraction, such as 2.0 / 3, means exactly that fraction
// if its denominator is at most 10,000.

#include <cstddef>
#include <optional>
#include <vector>

#include "standoff/planning.h"

namespace standoff {

// Depth

/// The Tukey depth of each point of the sample, its own weight included.
[[nodiscard]] std::vector<Weight> sample_depths(const Customers& sample,
                                                const Options& options = {});

struct Depths : Totals {
  /// Empty for the points of the sample itself.
  std::optional<std::vector<Point>> points;
  std::vector<Weight> depths;
  Counts counts;
};

/// `tukey_depth` of the points, or else `sample_depths`, as a result that `verify` can check.
[[nodiscard]] Depths depths(const Customers& sample, std::optional<std::vector<Point>> points = {},
                            const Options& options = {});

// The median, contours and the bagplot

/// After Rousseeuw, Ruts and Tukey (1999). The polygons are convex and counter-clockwise, and have
/// one or two corners where they have no area. Their corners are rounded from exact ones.
struct Bagplot {
  /// The deepest contour that holds more than half of the sample's weight, and then, unless that is
  /// the deepest region, the next one inside it.
  std::vector<Region> between;
  /// Between those contours, as far out as would make it hold half of the weight.
  std::vector<Point> bag;
  /// The bag, enlarged by `factor` about the median.
  std::vector<Point> fence;
  double factor = 3;
  /// The convex hull of the bag and of all points but the outliers.
  std::vector<Point> loop;
  /// The rows strictly outside the fence, in order.
  std::vector<std::size_t> outliers;
};

/// What to find beside the median.
struct MedianOptions {
  /// A contour for each of these depths, which are weights.
  std::vector<double> depths{};
  /// And then one for each of these shares of the total weight.
  std::vector<double> shares{};
  /// And then one for each of 10%, 20%, 30% and 40% that some point reaches.
  bool usual_contours = false;
  /// The factor of a bagplot's fence, which is usually 3. Empty for no bagplot.
  std::optional<double> bagplot{};
};

/// Its one region is the deepest, whose centre is the Tukey median. The proof shows that no point
/// is deeper.
struct Median : RegionResult {
  /// Each holds all points of at least its depth. `outline` gives its corners.
  std::vector<Region> contours;
  std::optional<Bagplot> bagplot;
};

/// Throws InputError, naming the greatest depth, if no point is as deep as a contour.
[[nodiscard]] Median median(const Customers& sample, const MedianOptions& wanted = {},
                            const Options& options = {});

// Voting

/// Above this many voters, the limiting median lines are too many to be of use.
inline constexpr std::int64_t kMostVotersForLines = 1000;

/// The yolk has the leader as its centre, and half of `min_distance` as its radius.
struct YolkResult : Protection {
  /// A median line that touches the yolk.
  struct Tangent {
    /// Its point nearest to the yolk's centre.
    Point at;
    /// Its direction, in degrees from 0 to 180 counter-clockwise from the positive x axis.
    double angle = 0;

    friend bool operator==(const Tangent&, const Tangent&) = default;
  };
  /// A median line through the ideal points of two voters, at which a median line that is turned
  /// about the one must go on to turn about the other.
  struct LimitingLine {
    Point from;
    Point to;

    friend bool operator==(const LimitingLine&, const LimitingLine&) = default;
  };

  /// Two or three, which no smaller disc meets all of. None if the yolk is a point.
  std::vector<Tangent> tangents;
  /// Empty above kMostVotersForLines.
  std::optional<std::vector<LimitingLine>> limiting_lines;
};

[[nodiscard]] YolkResult yolk_with_lines(const Customers& voters, const Options& options = {});

/// What a coalition needs to win. With neither member, more than half of the votes.
struct Quota {
  /// At least this share of the votes.
  std::optional<double> share{};
  /// At least this many votes.
  std::optional<double> votes{};
};

/// Its one region is the core: the points to which no winning coalition prefers any one other
/// point. It has no region if the core is empty, and the proof then shows that. The follower's
/// weight is that of the largest coalition against the safest point, so every greater quota has a
/// core.
struct Core : RegionResult {
  Quota quota;
  /// The fewest votes that win, rounded up to a multiple of what all the weights have in common.
  Weight votes_needed;
};

[[nodiscard]] Core core(const Customers& voters, const Quota& quota = {},
                        const Options& options = {});

// Checks. Each verdict says what was checked.

[[nodiscard]] Verdict verify(const Customers& sample, const Depths& result,
                             const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& sample, const Median& result,
                             const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& voters, const YolkResult& result,
                             const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& voters, const Core& result,
                             const Options& options = {});

}  // namespace standoff
