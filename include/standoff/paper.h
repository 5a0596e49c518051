#pragma once

// Two building blocks of Yu, Lin and Lee's algorithm (arXiv:1608.03680). See docs/paper.md.

#include <cstddef>
#include <memory>

#include "standoff/standoff.h"

namespace standoff {

// The most distinct customer positions that each method takes. `Method::kFast` has no such limit.
inline constexpr std::size_t kMaxEnumerate = 80;
inline constexpr std::size_t kMaxLines = 300;
inline constexpr std::size_t kMaxLp = 5000;
/// Also the limit of `LineSolver`.
inline constexpr std::size_t kMaxParametric = 5000;

/// The side of a vertical line that may hold a better site than the line's best.
enum class Side { kLeft, kRight, kNeither };

/// What settled a vertical line.
enum class Evidence {
  /// The line misses the box around the customers' circles of radius R / 2.
  kOutsideBox,
  /// Phase 1: a breakpoint has a sideward wedge.
  kBreakpointWedge,
  /// Phase 2: the sites between two neighbouring breakpoints have sideward wedges.
  kMiddleWedge,
  /// Phase 3: no site on the line has one, but a pseudo wedge is sideward.
  kPseudoWedge,
  /// A site's best replies span more than a half turn, or it loses nothing. It is optimal.
  kStrongCentroid,
  /// A pseudo wedge reaches neither side. Its site is optimal.
  kConditionalCentroid,
};

struct LineDecision {
  /// Every site that loses less than `best` is strictly on this side.
  Side side = Side::kNeither;
  Evidence evidence = Evidence::kOutsideBox;
  /// A best site on the line.
  Result best;
};

/// Answers questions about lines, each in O(n log² n), after one presort in O(n² log n).
///
/// The leader is confined; the follower stays free. A result is that of `respond` at the site
/// found. The methods may be called from several threads at once, if the hooks in `options` allow
/// it.
class LineSolver {
 public:
  /// Copies the customers and the options, of which `method` plays no part.
  explicit LineSolver(const Customers& customers, const Options& options = {});
  ~LineSolver();
  LineSolver(LineSolver&&) noexcept;
  LineSolver& operator=(LineSolver&&) noexcept;

  /// A best site on the whole line through two distinct points.
  [[nodiscard]] Result best_on_line(Point a, Point b) const;
  /// A best site on the closed segment, which may be a single point.
  [[nodiscard]] Result best_on_segment(Point a, Point b) const;
  /// Which side of the vertical line at `x` can be discarded.
  [[nodiscard]] LineDecision decide(double x) const;

 private:
  struct State;
  std::unique_ptr<const State> state_;
};

}  // namespace standoff
