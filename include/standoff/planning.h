#pragma once

// The questions that follow `solve`: regions, allowed sites, and how much distance is enough.
// docs/planning.md describes them. Calls behave as those of standoff.h do. Only `solve_each` reads
// `Options::method`.

#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include "standoff/shapes.h"
#include "standoff/standoff.h"

namespace standoff {

// Regions

/// A point with its formulas, where x and y are rounded from it.
struct Vertex : Point {
  std::optional<ExactPoint> exact;
};

/// A segment, or a counter-clockwise arc.
struct Edge {
  struct Arc {
    /// A customer.
    Point centre;
    /// R / 2.
    double radius = 0;
    AngleRange angles;
  };

  Vertex from;
  Vertex to;
  std::optional<Arc> arc;
};

/// All sites that keep at least `weight`: a closed convex set.
struct Region {
  enum class Shape { kPoint, kSegment, kArea };

  Weight weight;
  double share = 0;
  Shape shape = Shape::kPoint;
  double area = 0;
  /// Of gravity. The middle, for a segment.
  Point centre;
  /// Counter-clockwise. A segment has one edge, and a point has one that ends where it starts.
  std::vector<Edge> boundary;
};

/// The result of `solve`, and regions round its leader.
struct RegionResult : Result {
  std::vector<Region> regions;
};

/// For each share, the sites that keep at least that much. With no shares, the optimal sites.
/// Throws InputError, naming the best share, if one is out of reach.
[[nodiscard]] RegionResult region(const Customers& customers, std::span<const double> shares = {},
                                  const Options& options = {});

/// Points round the region for drawing, with arcs in steps of at most 2°. The first is not
/// repeated, so a point gives one and a segment two.
[[nodiscard]] std::vector<Point> outline(const Region& region);

/// A line round the sites that keep at least `share`, for a map.
struct Contour {
  double share = 0;
  std::vector<Point> ring;
  /// Interpolated, as it is above 20,000 customers. Otherwise it is the outline of a Region.
  bool estimated = false;
};

/// Contours at up to three round shares a little under that of `best`, a result of `solve` whose R
/// is used. The widest comes first. It takes about as long as `solve`.
[[nodiscard]] std::vector<Contour> contours(const Customers& customers, const Result& best,
                                            const Options& options = {});

// Allowed sites

/// Where the leader may open: within polygons, along lines, or among sites.
using Allowed =
    std::variant<std::span<const Polygon>, std::span<const Polyline>, std::span<const Point>>;

/// Its proof may have any number of directions. Each rules out a half-plane of sites, and together
/// they rule out all that are allowed.
struct RestrictedResult : Result {
  /// The position in its list of a polygon, line or site that holds the leader.
  std::size_t index = 0;
  /// The best site of the whole plane, and the proof of that.
  Site free_leader;
  Proof free_proof;
  /// What the free leader keeps beyond the allowed one.
  Weight weight_given_up;
  double share_given_up = 0;
};

/// An allowed site that loses the least weight. The follower opens anywhere.
[[nodiscard]] RestrictedResult solve_restricted(const Customers& customers, const Allowed& allowed,
                                                const Options& options = {});

struct RankedSite : Site {
  /// Its position in the list that was given.
  std::size_t index = 0;
  /// 1 and the number of sites that keep more.
  std::size_t rank = 1;
  Site follower;
};

struct Ranking : Totals {
  double min_distance = 0;
  /// Best first, and in the order given where they tie.
  std::vector<RankedSite> sites;
  Counts counts;
};

/// What a leader keeps at each of the sites, and the best reply to it.
[[nodiscard]] Ranking rank(const Customers& customers, std::span<const Point> sites,
                           const Options& options = {});

// Protection

/// How closely the least distance for a share is bracketed, relative to itself.
inline constexpr double kDistanceTolerance = 1e-9;

/// What the leader must keep.
struct Goal {
  /// At least this share. Empty for strictly more than half.
  std::optional<double> share;

  [[nodiscard]] static Goal majority() { return {}; }
};

/// The result of `solve` at a `min_distance` that just meets the goal.
struct Protection : Result {
  Goal goal;
  /// No site meets the goal at this R, as `too_short_proof` shows. Empty if R = 0 suffices.
  std::optional<double> too_short;
  Proof too_short_proof;
};

/// The least R at which some site meets the goal. `options.min_distance` is not used.
[[nodiscard]] Protection protect(const Customers& customers, const Goal& goal,
                                 const Options& options = {});

struct CurvePoint {
  double min_distance = 0;
  /// A best site at that distance, with its weight and share.
  Site leader;
  /// `proof` shows that no site keeps more at any R up to this one.
  double holds_to = 0;
  Proof proof;
};

inline constexpr int kMaxCurveSamples = 100'000;

struct CurveOptions {
  /// The greatest R. By default, the least at which nothing is lost.
  std::optional<double> up_to;
  /// The number of evenly spaced distances. By default every step of a small market, or else 50.
  std::optional<int> samples;
};

struct Curve : Totals {
  /// The share rises only at the points. Otherwise they are evenly spaced samples.
  bool every_step = false;
  std::vector<CurvePoint> points;
  Counts counts;
};

/// The best share as R grows from 0. `options.min_distance` is not used.
[[nodiscard]] Curve curve(const Customers& customers, const CurveOptions& range = {},
                          const Options& options = {});

// Many markets

/// A result, or the message of the error that took its place.
using Outcome = std::variant<Result, std::string>;

/// Solves the markets in parallel. An error in one leaves the others' results intact.
[[nodiscard]] std::vector<Outcome> solve_each(std::span<const Customers> markets,
                                              const Options& options = {});

// The same questions under their names in statistics and voting. R is not read.

/// For each point, the least weight in a closed half-plane that holds it.
[[nodiscard]] std::vector<Weight> tukey_depth(const Customers& customers,
                                              std::span<const Point> points,
                                              const Options& options = {});

/// The centre of gravity of the deepest region.
[[nodiscard]] Point tukey_median(const Customers& customers, const Options& options = {});

/// The smallest disc that meets every median line, to within kDistanceTolerance of its radius.
struct Yolk {
  Point centre;
  double radius = 0;
};
[[nodiscard]] Yolk yolk(const Customers& customers, const Options& options = {});

// Checks. Each verdict says what was checked.

[[nodiscard]] Verdict verify(const Customers& customers, const RegionResult& result,
                             const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& customers, const Allowed& allowed,
                             const RestrictedResult& result, const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& customers, const Ranking& result,
                             const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& customers, const Protection& result,
                             const Options& options = {});
[[nodiscard]] Verdict verify(const Customers& customers, const Curve& result,
                             const Options& options = {});

}  // namespace standoff
