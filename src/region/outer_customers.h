#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// The customers outside a disc. A leader loses no more among them than in the whole instance, so
/// their proofs hold for it too; and just as much if its γ-circle covers the disc. At a large R
/// they are few.
class OuterCustomers {
 public:
  /// Empty if the outer part would have no weight, or more than about half of the customers.
  [[nodiscard]] static std::optional<OuterCustomers> outside(const Instance& whole,
                                                             const Vec2& centre, double radius,
                                                             Work& work);

  /// Views this object. Its total is the outer part's own.
  [[nodiscard]] Instance instance() const;
  /// Whether a leader here certainly keeps everyone in the disc.
  [[nodiscard]] bool is_valid_for(const Vec2& site, double gamma) const;

 private:
  OuterCustomers(Instance whole, const Vec2& centre, double radius)
      : whole_(std::move(whole)), centre_(centre), radius_(radius) {}

  Instance whole_;
  Vec2 centre_;
  double radius_;
  PointStore store_;
  Mass total_ = 0;
};

}  // namespace standoff
