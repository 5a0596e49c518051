#pragma once

// The exact sweep, on which both methods end. It sorts the places where one curve enters and leaves
// the nearby discs and fences, and walks along the curve adding up the weight that each place
// takes.

#include <functional>

#include "chain/best.h"
#include "chain/discs.h"
#include "chain/limits.h"
#include "chain/track.h"

namespace standoff::chain {

/// Makes a search list places rather than find the best. For every allowed site that takes more
/// than `floor`, it lists a place that takes all of the same customers.
struct Listing {
  Mass floor = 0;
  std::function<void(const Best&)> add;
  /// The most that a listed place takes, of those in the cell that is being searched.
  Mass heaviest = -1;
};

/// One search's inputs, and its result so far.
struct Hunt {
  const Discs& discs;
  const Limits& limits;
  Work& work;
  /// R is 0, so sites may stand right next to an outlet.
  bool may_touch_outlet;
  Best best{};
  Listing* listing = nullptr;
  /// Try points and halve for longer before a sweep. That is quicker in small markets, where the
  /// sweeps take most of the time, and it may find another of several equally good sites.
  bool puts_off_sweeps = false;

  [[nodiscard]] bool wants(Mass mass) const {
    return listing != nullptr ? mass > listing->floor : best.yields_to(mass);
  }
  /// Takes a place that is allowed and wanted.
  void offer(Best place) {
    if (listing == nullptr) {
      best = std::move(place);
      return;
    }
    listing->heaviest = std::max(listing->heaviest, place.mass);
    listing->add(place);
  }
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

/// Offers the hunt the heaviest allowed place on a track.
void sweep(const Track& track, const Neighbourhood& nearby, Hunt& hunt);

/// Sweeps a circle from which sites keep out, or an edge of the zone.
void sweep_fence(const KeepOut& circle, const Neighbourhood& nearby, Hunt& hunt);
void sweep_fence(const Edge& edge, const Neighbourhood& nearby, Hunt& hunt);
/// Sweeps just inside a customer's circle, or along it if its disc is closed.
void sweep_rim(const Disc& disc, const Neighbourhood& nearby, Hunt& hunt);

/// The reference method: sweeps every curve against all that meet it.
void search_by_sweeps(Hunt& hunt);

}  // namespace standoff::chain
