#pragma once

// The sweep sorts arc ends by their rounded angles. Where two are too close for that to be trusted,
// this puts them in exact order: with 100-bit balls first, and with exact numbers for real ties.

#include <functional>
#include <optional>
#include <vector>

#include "reply/approx_site.h"

namespace standoff {

/// A direction from the leader, named by what defines it.
struct ArcEnd {
  /// A customer, or with side 0 the direction itself.
  Vec2 point;
  /// -1 where the customer's arc starts, 1 where it ends.
  int side = 0;

  [[nodiscard]] RealVec direction(const RealVec& site, const Real& gamma) const;
};

/// Orders arc ends exactly where their rounded angles are too close to tell.
class ArcOrder {
 public:
  /// Keeps references to its arguments.
  ArcOrder(const Instance& instance, const RealVec& site, const ApproxSite& approx);

  /// -1, 0 or 1 as `a` comes before, with or after `b` counter-clockwise.
  /// They must be less than a half turn apart.
  int compare(const ArcEnd& a, const ArcEnd& b);
  /// The same for the ends of two distinct customers, if the site's side of their common tangent
  /// tells. It always does where they coincide.
  std::optional<int> order_by_tangent(const ArcEnd& a, const ArcEnd& b);

  /// Bounds on the tangent of an end's angle from some direction near all of them.
  struct Bounds {
    double low;
    double high;
    /// The end's place in the list that was given.
    std::size_t index;
  };
  /// Sorted by `low`. It is far quicker than `compare` on ends that differ in the 20th digit.
  [[nodiscard]] std::vector<Bounds> bounds_of(std::size_t count,
                                              const std::function<ArcEnd(std::size_t)>& end) const;

  /// Customers' ends that differ do so by at least this pseudo-angle. 0 if nothing is known.
  [[nodiscard]] double separation() const { return separation_; }
  /// How many comparisons the balls left to exact arithmetic.
  [[nodiscard]] std::int64_t exact_comparisons() const { return exact_comparisons_; }

 private:
  [[nodiscard]] Vec<Ball> approx_direction(const ArcEnd& end) const;
  /// For coinciding ends of two distinct customers.
  void note_tie(const ArcEnd& a, const ArcEnd& b);
  [[nodiscard]] bool on_last_tie(const ArcEnd& end) const;

  const Instance& instance_;
  const RealVec& site_;
  const ApproxSite& approx_;
  /// The site and γ times their common denominator, so that balls lose nothing on grids.
  Ball denominator_ = 1;
  Vec<Ball> scaled_site_;
  Ball scaled_gamma_;
  double separation_ = 0;
  /// The site, if it is two doubles and R is 0. Then an order is just an orientation.
  std::optional<Vec2> plain_site_;

  /// Two customers whose ends were found equal. So is an end of everyone on their line.
  struct Tie {
    Vec2 a;
    Vec2 b;
    Vec2 direction;
  };
  std::optional<Tie> last_tie_;
  std::int64_t exact_comparisons_ = 0;
};

}  // namespace standoff
