#include "region/tight_reduction.h"

#include "reply/reduce.h"

namespace standoff {

std::optional<ReducedProblem> tight_reduction(const ReductionStack& stack, const ApproxSite& centre,
                                              double reach, Mass level, std::size_t most,
                                              Work& work) {
  const auto reduced = [&](const ReducedProblem& problem, double most_kept) {
    return reduce(Histogram(problem, centre, reach, Certainty::kPossibly, work), level, most_kept,
                  work);
  };
  std::size_t depth = stack.reductions();
  while (depth > 0 &&
         (stack.at(depth).min_valid_loss > level || stack.at(depth).room(centre) < reach))
    --depth;
  const ReducedProblem& parent = stack.at(depth);
  std::optional<ReducedProblem> problem =
      reduced(parent, static_cast<double>(most) / static_cast<double>(parent.size() + 1));
  while (problem && problem->size() > kCheapToTrace) {
    std::optional<ReducedProblem> smaller = reduced(*problem, 0.75);
    if (!smaller || smaller->size() > problem->size() / 8 * 7) break;
    problem = std::move(smaller);
  }
  return problem;
}

}  // namespace standoff
