#pragma once

// A leader keeps every customer within γ of it, wherever the follower opens. At a large R that is
// nearly everyone, so a search near a known site need only read the few customers further out.

#include <optional>

#include "market/market.h"

namespace standoff {

/// The customers outside a disc. A leader loses no more among them than in the whole instance, so
/// their proofs hold for it too. It loses exactly as much if its γ-circle covers the disc.
struct OuterCustomers {
  /// Empty if they would have no weight, or be more than about half of the customers.
  [[nodiscard]] static std::optional<OuterCustomers> outside(const Instance& whole,
                                                             const Vec2& centre, double radius,
                                                             Work& work);

  /// Whether a leader here certainly keeps everyone in the disc.
  [[nodiscard]] bool is_valid_for(const Vec2& site, double gamma) const;

  /// These customers alone. Its points are in `store`, so move this object and do not copy it.
  Instance instance;
  PointStore store;
  Vec2 centre;
  double radius;
};

}  // namespace standoff
