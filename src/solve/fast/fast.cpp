#include "solve/fast/fast.h"

#include <algorithm>

#include "market/condensed.h"
#include "market/sample.h"
#include "proof/certificate.h"
#include "solve/fast/degenerate/axis.h"
#include "solve/fast/degenerate/collinear.h"
#include "solve/fast/degenerate/sliver.h"
#include "solve/fast/degenerate/street_search.h"
#include "solve/fast/descend.h"
#include "solve/finish/finish.h"
#include "solve/finish/thin_region.h"

namespace standoff {

namespace {

/// Tuned: the least sizes at which an estimate, and a look for a sliver, repay their cost.
constexpr std::size_t kWorthSampling = 2000;
constexpr std::size_t kWorthStretching = 48;

Instance framed(Instance instance, Work& work) {
  if (instance.points.size >= kWorthSampling) instance.frame = fitted_frame(instance, work);
  return instance;
}

std::optional<Result> solve_on_street(const Market& market, const Instance& instance, Work& work) {
  ReductionStack confined(instance);
  const std::optional<Optimum> optimum = search_street(confined, work);
  if (!optimum) return std::nullopt;
  const Choice choice = printable_in_thin_region(market, confined, *optimum, work)
                            .value_or(Choice{optimum->site, optimum->reply});
  Result result = result_at(market, 0, ReductionStack(instance), choice.site, choice.reply, work);
  result.proof = proof_text(optimum->proof);
  return result;
}

}  // namespace

Optimum estimate_and_search(ReductionStack& stack, Work& work, Proposals proposals) {
  const Instance& instance = stack.instance();
  Start start = instance.points.size < kWorthSampling
                    ? Start{vec_cast<Real>(median_point(instance.points))}
                    : descend(stack, work);
  if (start.optimum) return std::move(*start.optimum);
  return search(stack, start.site, proposals, work, start.near);
}

Optimum find_optimum(ReductionStack& stack, Work& work) {
  const Instance instance = framed(stack.instance(), work);
  if (instance.frame.is_plain())
    return estimate_and_search(stack, work, Proposals::kFloatingPointFirst);
  ReductionStack own(instance);
  Optimum optimum = estimate_and_search(own, work, Proposals::kFloatingPointFirst);
  optimum.reply =
      stack.evaluate(optimum.site, ApproxSite(stack.instance(), optimum.site), work).reply;
  return optimum;
}

Result solve_fast(const Market& market, double min_distance, Work& work) {
  const Condensed instances(market);
  const Instance whole = instances.instance(min_distance);
  Instance instance = whole;
  std::optional<PointStore> fewer;
  if (whole.points.size >= kWorthSampling) fewer = few_for_line(whole, work);
  if (fewer) instance.points = fewer->points();
  instance = framed(instance, work);
  // No frame makes a thinner market round. Its street is looked for once it is stretched.
  if (instance.frame.shrink > Frame::kLeastShrink) {
    if (std::optional<Result> result = solve_on_street(market, instance, work))
      return std::move(*result);
  }
  if (!fewer && instance.points.size >= kWorthStretching) {
    if (std::optional<Result> result = solve_sliver(market, whole, work)) return std::move(*result);
  }
  ReductionStack stack(instance);
  const Optimum optimum = estimate_and_search(stack, work, Proposals::kFloatingPointFirst);
  Result result = finish(market, min_distance, stack, optimum, work);
  // The fewer customers are valid for optimal sites alone.
  if (fewer) weigh_when_rounded(result.leader, market, ReductionStack(whole), work);
  return result;
}

}  // namespace standoff
