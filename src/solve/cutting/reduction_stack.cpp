#include "solve/cutting/reduction_stack.h"

#include <algorithm>

#include "reply/best_reply.h"
#include "reply/reduce.h"
#include "solve/cutting/cone_cut.h"

namespace standoff {

bool ReductionStack::reduce_around(const RealVec& centre, const TrustRegion& trust,
                                   std::optional<Mass> min_valid_loss, double most_kept,
                                   Work& work) {
  const ReducedProblem& problem = innermost();
  const ApproxSite approx(instance(), centre, trust.span);
  const double radius = trust.radius;
  if (!(radius >= least_reach_for_cones(approx) && radius <= problem.room(approx))) return false;
  if (!min_valid_loss)
    min_valid_loss = Histogram(problem, approx, radius, Certainty::kSurely, work).peak().taken;
  std::optional<ReducedProblem> reduced =
      reduce(Histogram(problem, approx, radius, Certainty::kPossibly, work),
             std::max<Mass>(*min_valid_loss, 1), most_kept, work);
  if (reduced) problems_.push_back(std::move(*reduced));
  return reduced.has_value();
}

const ReducedProblem& ReductionStack::smallest_for(const ApproxSite& site, Mass loss) const {
  return *std::find_if(problems_.rbegin(), problems_.rend(), [&](const ReducedProblem& problem) {
    return problem.min_valid_loss <= loss && problem.has_room_for_cuts(site);
  });
}

ReductionStack::Answer ReductionStack::evaluate(const RealVec& site, const ApproxSite& approx,
                                                Work& work) const {
  for (std::size_t depth = reductions(); depth > 0; --depth) {
    const ReducedProblem& problem = problems_[depth];
    if (!problem.has_room_for_cuts(approx)) continue;
    Reply reply = best_reply(problem, site, work);
    if (reply.loss >= problem.min_valid_loss) return {std::move(reply), &problem};
  }
  return {best_reply(problems_.front(), site, work), &problems_.front()};
}

}  // namespace standoff
