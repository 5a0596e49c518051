#pragma once

#include <optional>
#include <span>
#include <vector>

#include "solve/cutting/cap.h"

namespace standoff {

/// An Outline in rationals, for a polygon that has an area but is too thin for doubles.
class FineOutline {
 public:
  explicit FineOutline(const Game& game);

  /// Near the centre of gravity of what the caps allow, and allowed by them. Empty if that has no
  /// area, or arcs get in the way. The caps must start with those of every earlier call.
  [[nodiscard]] std::optional<RealVec> middle(std::span<const Cap> caps);

 private:
  void cut(const Vec2& pivot, const RationalVec& normal);
  [[nodiscard]] bool holds(const RationalVec& point) const;

  Real gamma_;
  /// Counter-clockwise.
  std::vector<RationalVec> corners_;
  std::size_t caps_seen_ = 0;
};

}  // namespace standoff
