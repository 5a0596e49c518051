#pragma once

// The exact search for the leader's best site, by cutting planes. It is a complete solver by
// itself; the rest of the fast method only gives it a good start and smaller problems.

#include <vector>

#include "solve/cutting/cone_cut.h"
#include "solve/cutting/reduction_stack.h"
#include "solve/cutting/refute.h"

namespace standoff {

struct Optimum {
  RealVec site;
  Reply reply;
  /// Empty if nothing is lost.
  Directions proof;
  /// All that the search learned. Those of a level above the loss bound the optimal region.
  std::vector<ConeCut> cones;
};

enum class Proposals {
  /// The middle of a floating-point polygon while it has one, and exact corners after that.
  kFloatingPointFirst,
  kExactOnly,
  /// Gives up, with no proof, where it would need exact corners.
  kFloatingPointOnly,
};

/// Cutting planes from `start`. Each site tried either lowers the loss or yields cone cuts that
/// exclude it, until the cone cuts leave no site. The stack's reductions steer the search and speed
/// it up, and so does knowing that the optimum is probably `near` the start.
[[nodiscard]] Optimum search(ReductionStack& stack, const RealVec& start, Proposals proposals,
                             Work& work, double near = INFINITY);

/// The same from the proven optimum of a relaxation, whose proof serves for any site that loses as
/// little as it did there.
[[nodiscard]] Optimum search_after(const Optimum& relaxed, ReductionStack& stack, Work& work);

/// The point with the fewest binary digits within `radius` of origin + offset. Ties at such points
/// are cheap, and a degenerate optimum of a grid is one.
[[nodiscard]] RealVec round_point_near(const Vec2& origin, const Vec2& offset, double radius);

}  // namespace standoff
