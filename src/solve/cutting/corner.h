#pragma once

// Finds, exactly, a site that no cut excludes, or shows that there is none. The search falls back
// on this when what is left is a point, a segment or too thin for doubles.

#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "exact/curves.h"
#include "solve/cutting/cone_cut.h"

namespace standoff {

/// The lexicographically least or greatest point that all of a growing list of cone cuts allow,
/// exactly.
///
/// It keeps the few tangents and arcs that have ever excluded its point. The next point lies on the
/// boundary of the latest, so it is among that one's crossings with the others.
class Corner {
 public:
  /// `side` is -1 for the least point and 1 for the greatest.
  Corner(const Instance& instance, int side);

  /// Empty if the cone cuts have no common point. They must include those of every earlier call.
  /// Cone cuts nearer the front are tried first.
  const std::optional<RealVec>& within(std::span<const ConeCut> cones, Work& work);
  /// The cone cuts that it has used. Where there is no point, these alone have none.
  [[nodiscard]] const std::vector<ConeCut>& used() const { return used_; }

 private:
  /// A tangent of a cone cut, or with no normal its arc.
  struct Wall {
    ConeCut cone;
    std::optional<Normal> normal;
    std::variant<Line, Circle> curve;
  };

  void add_tangent(const ConeCut& cone, const Normal& normal);
  void move_onto_walls_from(std::size_t first_new);

  Real gamma_;
  int side_;
  std::vector<Wall> walls_;
  std::vector<ConeCut> used_;
  std::optional<RealVec> point_;
};

}  // namespace standoff
