#pragma once

#include <optional>
#include <vector>

#include "reply/aim.h"
#include "reply/direction.h"

namespace standoff {

/// A range of directions in which the follower takes `base`, plus those of `crowd` whose arcs hold
/// the direction.
struct Sector {
  Ticks from = 0;
  Ticks width = kTurn;
  Mass base = 0;
  Crowd crowd;

  [[nodiscard]] bool is_whole() const { return width == kTurn; }
  [[nodiscard]] bool holds(Ticks direction) const { return wrapped(direction - from) < width; }
};

/// A game, whole or folded. A fold speaks only for leaders within `reach` of `centre`, or of its
/// segment. It leaves out the directions that take less than `floor` from all of them, and keeps as
/// mere constants the customers who cannot change sides. Any loss of `floor` or more is exact on
/// it.
struct View {
  const Game* game;
  std::vector<Sector> sectors;
  std::optional<Aim> centre;
  double reach = INFINITY;
  Mass floor = 0;
  /// Holds a fold's crowds.
  CrowdStore store;

  /// The whole game, which must outlive the view and its folds.
  explicit View(const Game& whole) : game(&whole), sectors{{0, kTurn, 0, whole.crowd}} {}
  View(View&&) = default;
  View& operator=(View&&) = default;

  /// The number of customers that a pass reads.
  [[nodiscard]] std::size_t size() const { return centre ? store.size() : game->crowd.size; }
  /// How far a leader can move from `site` and stay within reach. Negative if it is beyond it.
  [[nodiscard]] double room(const Aim& site) const {
    return centre ? reach * (1 - 0x1p-40) - centre->distance_to(site) : INFINITY;
  }
  /// For a fold.
  [[nodiscard]] Reach shape() const { return {reach, centre ? centre->span : Vec2{}}; }
  /// Null if the direction was left out.
  [[nodiscard]] const Sector* sector_holding(Ticks direction) const {
    for (const Sector& sector : sectors) {
      if (sector.holds(direction)) return &sector;
    }
    return nullptr;
  }
};

}  // namespace standoff
