#pragma once

// A level is the weighted form of the k-level of computational geometry. Look along a direction d,
// and add up the customers' weights from the furthest one back. The customer at whom the sum
// reaches `level` is the pivot, and t(d) = d·pivot. A leader at x loses less than `level` exactly
// if d·x ≥ t(d) − γ|d| for every d. These functions follow the pivot as d turns, and so turn that
// condition into a finite list of cone cuts.

#include <array>

#include "solve/cutting/cone_cut.h"
#include "solve/cutting/reduction_stack.h"

namespace standoff {

enum class Cones {
  kAll,
  /// Leaves out most of those that do not touch the region at the instance's γ. Some site must lose
  /// less than the level.
  kOfRegion,
};

/// One cone cut for each pivot in turn, counter-clockwise from the positive x axis. No cone crosses
/// an axis. The sites that lose less than `level` are exactly those that all of the cuts allow.
///
/// For a reduction, that holds only within its reach, and `level` must be a valid loss of it.
[[nodiscard]] std::vector<ConeCut> level_cones(const ReducedProblem& problem, Mass level,
                                               Work& work, Cones which = Cones::kAll);

/// Tuned: tracing a level costs as much as some hundred passes over the customers, and this many
/// are traced in about the time that one more reduction would take to plan.
inline constexpr std::size_t kCheapToTrace = 1500;

/// A reduction that is small enough to trace `level` in, for the leaders within `reach` of
/// `centre`. It starts from the smallest problem of the stack that is valid for them, and reduces
/// again for as long as that helps. Empty if the first step would keep over about `most` customers.
[[nodiscard]] std::optional<ReducedProblem> tight_reduction(const ReductionStack& stack,
                                                            const ApproxSite& centre, double reach,
                                                            Mass level, std::size_t most,
                                                            Work& work);

/// In floating point, the least γ at which some site loses less than a level. It may be negative.
struct Tightest {
  double gamma = 0;
  Vec2 site;
  /// The tangents that decide it.
  std::array<TangentCut, 3> cuts;
};

/// A reduction's answer is the whole instance's only if the move from its centre and the change in
/// γ together are within its reach.
[[nodiscard]] Tightest tightest(const ReducedProblem& problem, Mass level, Work& work);

}  // namespace standoff
