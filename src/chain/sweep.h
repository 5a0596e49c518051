#pragma once

// The exact sweep, on which both methods end. It sorts the places where one curve enters and leaves
// the nearby discs and fences, and walks along the curve adding up the weight that each place
// takes.

#include "chain/best.h"
#include "chain/discs.h"
#include "chain/limits.h"
#include "chain/track.h"

namespace standoff::chain {

/// One search's inputs, and its result so far.
struct Hunt {
  const Discs& discs;
  const Limits& limits;
  Work& work;
  /// R is 0, so sites may stand right next to an outlet.
  bool may_touch_outlet;
  Best best{};
};

/// All that matters in some part of the plane.
struct Neighbourhood {
  /// The weight of the discs that hold all of it.
  Mass base = 0;
  /// Every other disc that meets it.
  std::span<const Disc> discs;
  const Fences& fences;
  /// The part, unless it holds the whole track.
  std::optional<Window> window{};
};

/// Offers `hunt.best` the heaviest allowed place on a track.
void sweep(const Track& track, const Neighbourhood& nearby, Hunt& hunt);

/// Sweeps a circle from which sites keep out, or an edge of the zone.
void sweep_fence(const KeepOut& circle, const Neighbourhood& nearby, Hunt& hunt);
void sweep_fence(const Edge& edge, const Neighbourhood& nearby, Hunt& hunt);
/// Sweeps just inside a customer's circle, or along it if its disc is closed.
void sweep_rim(const Disc& disc, const Neighbourhood& nearby, Hunt& hunt);

/// The reference method: sweeps every curve against all that meet it.
void search_by_sweeps(Hunt& hunt);

}  // namespace standoff::chain
