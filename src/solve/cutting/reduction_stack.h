#pragma once

// As a search closes in on the optimum it reduces the problem again and again. This keeps those
// reductions, so that a site outside the latest can fall back on an earlier one.

#include <cassert>
#include <deque>

#include "reply/sweep.h"

namespace standoff {

/// The whole instance and a chain of ever smaller reductions, each within the reach of the one
/// before. Questions about a site go to the smallest one that can answer them.
class ReductionStack {
 public:
  /// The instance must outlive the stack.
  explicit ReductionStack(const Instance& instance) { problems_.emplace_back(instance); }
  /// With a relaxation or an approximation in the place of the whole instance. A search then stays
  /// within its trust region, and ends with no proof if it would have to leave.
  explicit ReductionStack(ReducedProblem reduction) { problems_.push_back(std::move(reduction)); }

  [[nodiscard]] const Instance& instance() const { return *problems_.front().instance; }
  [[nodiscard]] const ReducedProblem& innermost() const { return problems_.back(); }
  [[nodiscard]] std::size_t reductions() const { return problems_.size() - 1; }
  /// 0 is the whole instance.
  [[nodiscard]] const ReducedProblem& at(std::size_t depth) const { return problems_[depth]; }

  /// Adds a reduction for the leaders in the trust region round `centre` that lose `min_valid_loss`
  /// or more; with no least valid loss, for all of them. False if it would not fit, or keep over
  /// `most_kept` of the customers.
  bool reduce_around(const RealVec& centre, const TrustRegion& trust,
                     std::optional<Mass> min_valid_loss, double most_kept, Work& work);
  /// Adds a reduction that was made elsewhere, within the reach of the innermost.
  void add(ReducedProblem reduction) { problems_.push_back(std::move(reduction)); }
  /// Adds all problems of a stack that began with such a reduction.
  void add(ReductionStack inner) {
    for (ReducedProblem& problem : inner.problems_) add(std::move(problem));
  }
  /// Takes off the innermost reduction.
  ReducedProblem pop() {
    assert(reductions() > 0);
    ReducedProblem last = std::move(problems_.back());
    problems_.pop_back();
    return last;
  }

  /// The smallest problem that is valid for a leader at `site` who loses `loss`.
  [[nodiscard]] const ReducedProblem& smallest_for(const ApproxSite& site, Mass loss) const;

  struct Answer {
    Reply reply;
    /// Valid for the site, with room for `cones_against`.
    const ReducedProblem* problem = nullptr;
  };
  /// The exact best reply.
  [[nodiscard]] Answer evaluate(const RealVec& site, const ApproxSite& approx, Work& work) const;

 private:
  std::deque<ReducedProblem> problems_;
};

}  // namespace standoff
