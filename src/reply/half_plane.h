#pragma once

// Which customers one given follower takes. Doubles decide those who are clearly on one side of the
// dividing line, and exact numbers decide the rest.

#include "market/work.h"
#include "reply/approx_site.h"

namespace standoff {

/// The open half-plane normal·(v − origin) > offset.
class HalfPlane {
 public:
  /// Customers are best looked at this many at a time, of whom one near the edge slows the rest.
  static constexpr std::size_t kBlock = 256;

  HalfPlane(const Instance& instance, const RealVec& origin, const RealVec& normal,
            const Real& offset);

  /// Those whom a follower in this direction takes from a leader at `site`.
  [[nodiscard]] static HalfPlane taken_towards(const Instance& instance, const RealVec& site,
                                               const RealVec& direction);
  /// Those who are strictly nearer to `follower` than to `leader`, which differ.
  [[nodiscard]] static HalfPlane nearer_to(const Instance& instance, const RealVec& follower,
                                           const RealVec& leader);

  /// About the distance by which the point is inside.
  [[nodiscard]] double depth(const Vec2& point) const {
    return dot(unit_normal_, approx_.offset(point)) - distance_;
  }
  [[nodiscard]] bool holds(const Vec2& point) const {
    const double approx = depth(point);
    return std::abs(approx) > widest_error_bound_ ? approx > 0 : holds_near_edge(point);
  }
  /// About the least distance of anyone from the edge.
  [[nodiscard]] double nearest(const WeightedPoints& block) const;
  [[nodiscard]] Mass mass_in(const WeightedPoints& points, Work& work) const;

 private:
  [[nodiscard]] bool holds_near_edge(const Vec2& point) const;
  [[nodiscard]] double error_bound(const Vec2& offset) const;

  ApproxSite approx_;
  RealVec normal_;
  Real threshold_;
  Vec<Ball> approx_normal_;
  Ball approx_threshold_;
  Vec2 unit_normal_;
  double distance_;
  double widest_error_bound_;
};

}  // namespace standoff
