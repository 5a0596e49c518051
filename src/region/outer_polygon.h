#pragma once

// A level of a million customers has over a million pivots, but only some hundred of them touch its
// region. To skip the others, the tracing keeps a polygon of tangents that it knows to hold the
// whole region. Of all the polygon's points, a leader at a corner loses most in the directions
// between the corner's two tangents. Where even that leader loses less than the level, no cone cut
// of those directions touches the region, and leaving all such cuts out changes nothing.

#include <map>

#include "region/direction_range.h"
#include "reply/sector_pieces.h"

namespace standoff {

/// The part of that polygon whose tangents' directions lie in one quadrant.
class OuterPolygon {
 public:
  OuterPolygon(const Instance& instance, Mass level) : problem_(instance), level_(level) {}

  /// Adds the level's tangent in the direction `tick`, which is one of the sector's.
  void add_tangent(const Sector& sector, Ticks tick);

  /// `pieces_of` the sector, without most of the directions that cannot touch the region. Tangents
  /// must have been added at both of its ends.
  [[nodiscard]] std::vector<TickSpan> pieces_that_matter(const Sector& sector, int parts);

 private:
  struct Tangent {
    Vec2 pivot;
    /// d·(pivot − origin_) − γ|d|, rounded. It only chooses which tangents are worth keeping.
    double offset;
  };
  using Tangents = std::map<Ticks, Tangent>;

  /// Drops a tangent if its two neighbours' corner is within it.
  bool drop_if_redundant(Tangents::iterator tangent);

  ReducedProblem problem_;
  Mass level_;
  Vec2 origin_;
  Tangents tangents_;
  Work work_{{.threads = 1}};
};

}  // namespace standoff
