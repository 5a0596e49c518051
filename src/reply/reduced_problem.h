#pragma once

// The follower's problem as passes and sweeps see it: ranges of directions, each with the customers
// who matter in it. It is either the whole instance or the result of `reduce`.

#include <optional>
#include <vector>

#include "reply/approx_site.h"
#include "reply/direction.h"

namespace standoff {

/// A range of directions in which the follower takes `base`, plus those of `points` whose arcs hold
/// the direction.
struct Sector {
  Ticks from = 0;
  Ticks width = kTurn;
  Mass base = 0;
  WeightedPoints points;

  [[nodiscard]] bool is_whole() const { return width == kTurn; }
  [[nodiscard]] bool holds(Ticks direction) const { return wrapped(direction - from) < width; }
};

/// An instance, whole or reduced. A reduction is valid only for leaders within `reach` of `centre`,
/// or of its segment. It leaves out the directions that take less than `min_valid_loss` from all of
/// those, and turns the customers who cannot change sides into constants. A loss found on it is
/// exact if it is `min_valid_loss` or more, and otherwise only a lower bound.
struct ReducedProblem {
  const Instance* instance;
  std::vector<Sector> sectors;
  std::optional<ApproxSite> centre;
  double reach = INFINITY;
  Mass min_valid_loss = 0;
  /// Holds a reduction's point sets.
  PointStore store;

  /// The whole instance, which must outlive the problem and its reductions.
  explicit ReducedProblem(const Instance& whole)
      : instance(&whole), sectors{{0, kTurn, 0, whole.points}} {}
  ReducedProblem(ReducedProblem&&) = default;
  ReducedProblem& operator=(ReducedProblem&&) = default;

  /// The number of customers that a pass reads.
  [[nodiscard]] std::size_t size() const { return centre ? store.size() : instance->points.size; }
  /// How far a leader can move from `site` and stay within reach. Negative if it is beyond it.
  [[nodiscard]] double room(const ApproxSite& site) const {
    return centre ? reach * (1 - kAmpleError) - centre->distance_to(site) : INFINITY;
  }
  /// Needed by `cones_against`, which lets one point near the edge of the trust region stand for
  /// all the customers who became constants: the site must be well short of that point.
  [[nodiscard]] bool has_room_for_cuts(const ApproxSite& site, double move = 0) const {
    constexpr double kLeastRoom = 0.1;
    return room(site) >= move + kLeastRoom * reach;
  }

  /// For a reduction.
  [[nodiscard]] TrustRegion trust_region() const { return {reach, centre ? centre->span : Vec2{}}; }
  /// Null if the direction was left out.
  [[nodiscard]] const Sector* sector_holding(Ticks direction) const {
    for (const Sector& sector : sectors) {
      if (sector.holds(direction)) return &sector;
    }
    return nullptr;
  }
};

}  // namespace standoff
