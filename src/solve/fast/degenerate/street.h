#pragma once

// A street is a line through the middle of a market that many customers are exactly on. This finds
// one, and measures places along it.

#include <optional>

#include "exact/predicates.h"
#include "market/market.h"

namespace standoff {

/// A place on a street is a point's x, or its y if the street is steep.
class Street {
 public:
  /// Through two distinct points.
  Street(const Vec2& a, const Vec2& b);

  /// Places grow from the first to the second.
  [[nodiscard]] const Vec2& first() const { return first_; }
  [[nodiscard]] const Vec2& second() const { return second_; }
  /// 1 on the left, -1 on the right, 0 on the street.
  [[nodiscard]] int side_of(const Vec2& point) const { return orientation(first_, second_, point); }
  [[nodiscard]] double place_of(const Vec2& point) const { return is_steep_ ? point.y : point.x; }
  /// The step that adds 1 to the place.
  [[nodiscard]] const RationalVec& step() const { return step_; }
  [[nodiscard]] RealVec point_at(const mpq_class& place) const;
  /// The place of the line through `point` with this normal, which must cross the street.
  [[nodiscard]] mpq_class crossing(const Vec2& point, const RationalVec& normal) const;

 private:
  bool is_steep_;
  Vec2 first_;
  Vec2 second_;
  RationalVec step_;
};

/// The weight of the lighter of the two closed half-planes that a street bounds. At R = 0 every
/// site off the street loses at least this.
[[nodiscard]] Mass lighter_side(const Street& street, const Instance& instance, Work& work);

/// Looks at a few customers for a street with a hundredth or more of them, that about halves the
/// rest.
[[nodiscard]] std::optional<Street> find_street(const WeightedPoints& points);

}  // namespace standoff
