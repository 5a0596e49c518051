#pragma once

// Customers who stand in line, as in the rows of a grid, change sides all at once. The loss then
// has cliffs, which no linear model predicts. But few directions have them. So the problem is
// solved exactly in a working set of directions, which is cheap even for a wide trust region, and
// the set grows until the other directions take no more.

#include <optional>
#include <vector>

#include "solve/fast/descend.h"
#include "solve/fast/model.h"

namespace standoff {

class WorkingSet {
 public:
  /// Adds the directions in which a histogram of the whole instance is highest, and those in which
  /// it has spikes. Returns whether a spike may decide the loss near the histogram's site.
  bool learn(Histogram taken, const Spacing& spacing);

  /// About the distance between neighbouring rows, if the customers were a grid. 0 before anything
  /// is learned.
  [[nodiscard]] double row_spacing() const { return row_spacing_; }

  /// Looks for the optimum within about `error` of `site`, and reduces the stack round it. The
  /// stack must have no reductions, and is left so if this fails.
  [[nodiscard]] std::optional<Start> settle(ReductionStack& stack, RealVec site, double error,
                                            Work& work);

 private:
  [[nodiscard]] std::optional<ReducedProblem> relaxed(const RealVec& site, double reach,
                                                      Work& work) const;

  std::optional<Histogram> taken_;
  std::optional<Spacing> spacing_;
  double row_spacing_ = 0;
  std::vector<Ticks> directions_;
};

}  // namespace standoff
