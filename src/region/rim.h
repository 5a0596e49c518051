#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// The customers outside a disc. A leader loses no more among them than in the whole game, so
/// their proofs hold for it too; and just as much if its γ-circle covers the disc. At a large R
/// they are few.
class Rim {
 public:
  /// Empty if the rim would have no weight, or more than about half of the customers.
  [[nodiscard]] static std::optional<Rim> outside(const Game& whole, const Vec2& centre,
                                                  double radius, Work& work);

  /// Views this object. Its total is the rim's own.
  [[nodiscard]] Game game() const;
  /// Whether a leader here certainly keeps everyone in the disc.
  [[nodiscard]] bool speaks_for(const Vec2& site, double gamma) const;

 private:
  Rim(Game whole, const Vec2& centre, double radius)
      : whole_(std::move(whole)), centre_(centre), radius_(radius) {}

  Game whole_;
  Vec2 centre_;
  double radius_;
  CrowdStore store_;
  Mass total_ = 0;
};

}  // namespace standoff
