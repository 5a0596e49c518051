#pragma once

// Where the new site may be: inside the zone, and outside the discs that it must keep out of. The
// circles and edges that bound those places are called fences.

#include <deque>
#include <optional>
#include <vector>

#include "chain/interior.h"
#include "chain/window.h"
#include "market/allowed.h"

namespace standoff::chain {

/// An open disc in which no site may lie.
struct KeepOut {
  Anchor centre;
  Real radius;
  Interior interior;
  /// Rounded.
  double squared_radius;
};

/// A segment across which points may enter or leave the zone.
struct Edge {
  Anchor from;
  Anchor to;

  [[nodiscard]] double error() const { return std::max(from.error, to.error); }
  /// One side of its line.
  [[nodiscard]] Interior interior() const {
    return Interior::half_plane(from.exact, turned(to.exact - from.exact));
  }
};

/// The curves that may bound the allowed sites in some part of the plane. Where there is no edge,
/// all of that part is in the zone.
struct Fences {
  std::vector<const KeepOut*> circles;
  std::vector<const Edge*> edges;

  [[nodiscard]] std::size_t size() const { return circles.size() + edges.size(); }
};

/// Where a site may lie: a closed set. The zone is the given polygons, less any obstacles.
class Limits {
 public:
  /// `zone` is empty for the whole plane. It and the market must outlive this.
  Limits(const Market& market, std::optional<std::span<const Polygon>> zone);

  /// Does nothing if `radius` is 0.
  void keep_out(const Anchor& centre, const Real& radius);
  /// Forgets all but the first `count` circles.
  void keep_circles(std::size_t count);
  /// Bars the polygon's inside, and all that is less than `distance` from it. It must outlive this.
  void add_obstacle(const Polygon& polygon, const Real& distance);
  [[nodiscard]] bool has_obstacles() const { return !obstacles_.empty(); }

  [[nodiscard]] const Fences& fences() const { return fences_; }
  [[nodiscard]] std::optional<Bounds> zone_bounds() const;
  /// Those of `fences` that may meet a window within their part of the plane. Empty if none of the
  /// window is allowed, where that is plain to see.
  [[nodiscard]] std::optional<Fences> narrow(const Fences& fences, const Window& window) const;

  // These are exact.
  [[nodiscard]] bool allows(const Anchor& site) const;
  [[nodiscard]] bool zone_holds(const RealVec& site) const;
  /// Whether it holds all points a short enough step from `point` in this direction.
  [[nodiscard]] bool zone_holds_next_to(const RealVec& point, const RealVec& direction) const;

 private:
  /// Circles keep sites from its corners, so only its inside and the strips along its sides remain.
  struct Obstacle {
    const Polygon* polygon;
    Real distance;
    std::vector<const Edge*> sides{};
    Bounds bounds{};
  };

  const Edge& add_edge(const RealVec& from, const RealVec& to);
  [[nodiscard]] bool bars(const Obstacle& obstacle, const Anchor& site) const;

  const Market& market_;
  std::optional<std::span<const Polygon>> zone_;
  std::deque<KeepOut> circles_;
  std::deque<Edge> edges_;
  std::vector<Obstacle> obstacles_;
  Fences fences_;
  /// Of all edges.
  Bounds bounds_;
};

}  // namespace standoff::chain
