#pragma once

#include "market/work.h"
#include "reply/aim.h"

namespace standoff {

/// The open half-plane normal·(v − origin) > offset.
class HalfPlane {
 public:
  /// Customers are best looked at this many at a time, of whom one near the edge slows the rest.
  static constexpr std::size_t kBlock = 256;

  HalfPlane(const Game& game, const RealVec& origin, const RealVec& normal, const Real& offset);

  /// Those whom a follower in this direction takes from a leader at `site`.
  [[nodiscard]] static HalfPlane taken_towards(const Game& game, const RealVec& site,
                                               const RealVec& direction);
  /// Those who are strictly nearer to `follower` than to `leader`, which differ.
  [[nodiscard]] static HalfPlane nearer_to(const Game& game, const RealVec& follower,
                                           const RealVec& leader);

  /// About the distance by which the point is inside.
  [[nodiscard]] double depth(const Vec2& point) const {
    return dot(unit_normal_, aim_.offset(point)) - distance_;
  }
  [[nodiscard]] bool holds(const Vec2& point) const {
    const double rough = depth(point);
    return std::abs(rough) > widest_doubt_ ? rough > 0 : holds_near_edge(point);
  }
  /// About the least distance of anyone from the edge.
  [[nodiscard]] double nearest(const Crowd& block) const;
  [[nodiscard]] Mass mass_in(const Crowd& crowd, Work& work) const;

 private:
  [[nodiscard]] bool holds_near_edge(const Vec2& point) const;
  [[nodiscard]] double doubt(const Vec2& offset) const;

  Aim aim_;
  RealVec normal_;
  Real threshold_;
  Vec<Ball> rough_normal_;
  Ball rough_threshold_;
  Vec2 unit_normal_;
  double distance_;
  double widest_doubt_;
};

}  // namespace standoff
