#pragma once

#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "exact/curves.h"
#include "solve/cutting/cap.h"

namespace standoff {

/// The lexicographically least or greatest point that all of a growing list of caps allow, exactly.
///
/// It keeps the few tangents and arcs that have ever excluded its point. The next point lies on the
/// boundary of the latest, so it is among that one's crossings with the others.
class Corner {
 public:
  /// `side` is -1 for the least point and 1 for the greatest.
  Corner(const Game& game, int side);

  /// Empty if the caps have no common point. They must include those of every earlier call.
  /// Caps nearer the front are tried first.
  const std::optional<RealVec>& within(std::span<const Cap> caps, Work& work);
  /// The caps that it has used. Where there is no point, these alone have none.
  [[nodiscard]] const std::vector<Cap>& used() const { return used_; }

 private:
  /// A tangent of a cap, or with no normal its arc.
  struct Wall {
    Cap cap;
    std::optional<Normal> normal;
    std::variant<Line, Circle> curve;
  };

  void add_tangent(const Cap& cap, const Normal& normal);
  void move_onto_walls_from(std::size_t first_new);

  Real gamma_;
  int side_;
  std::vector<Wall> walls_;
  std::vector<Cap> used_;
  std::optional<RealVec> point_;
};

}  // namespace standoff
