#pragma once

// Proposes the direction in which a follower should stand beside a site, at exactly R from it. The
// directions that take a customer form an arc, so this finds where arcs overlap the most. It rounds
// freely, and its callers check what it proposes.

#include <optional>
#include <vector>

#include "market/weighted_points.h"

namespace standoff::plan::plane {

class Directions {
 public:
  explicit Directions(double min_distance) : min_distance_(min_distance) {}

  /// The least value of direction·offset that brings the follower within `radius` of the point at
  /// `offset` from the site.
  [[nodiscard]] double threshold(const Vec2& offset, double radius) const;

  /// The directions with direction·offset > threshold gain `mass`.
  void add(const Vec2& offset, double threshold, Mass mass) { add_arc(offset, threshold, mass, 0); }
  /// The follower may not be within `radius` of the point at `offset`.
  void bar(const Vec2& offset, double radius) { add_arc(offset, threshold(offset, radius), 0, 1); }

  struct Best {
    /// Of length 1, but for rounding.
    Vec2 direction;
    Mass gain = 0;
  };
  /// The middle of the widest of the best arcs. It forgets all that was added.
  [[nodiscard]] Best take_best();

 private:
  struct Change {
    double angle = 0;
    Mass mass = 0;
    int bars = 0;
  };

  void add_arc(const Vec2& offset, double threshold, Mass mass, int bars);

  double min_distance_;
  /// What holds at the angle 0.
  Change first_;
  std::vector<Change> changes_;
};

}  // namespace standoff::plan::plane
