#include "region/region.h"

#include <fmt/format.h>

#include <algorithm>

#include "market/condensed.h"
#include "market/share.h"
#include "region/level.h"
#include "solve/fast/fast.h"
#include "solve/finish/centre.h"
#include "solve/finish/finish.h"

namespace standoff {
namespace {

// Tuned, as parts of the market's diagonal: the reach of the first reduction that is tried where
// the region's size is unknown, and the reach beyond which a reduction drops too few customers.
constexpr double kFirstReach = 0x1p-14, kLastReach = 0x1p-4;
/// Tuned: the optimal region is seldom longer than this many times the leader's slack.
constexpr double kSizePerSlack = 16;

/// Empty if the region may reach beyond the reduction.
std::optional<std::vector<ExactEdge>> edges_in(const ReducedProblem& problem, const RealVec& inside,
                                               Mass level, Work& work) {
  const Instance& instance = *problem.instance;
  const auto room = [&](const RealVec& site) { return problem.room(ApproxSite(instance, site)); };
  if (problem.min_valid_loss > level || !(room(inside) > 0)) return std::nullopt;
  std::vector<ExactEdge> edges =
      boundary_of(instance, level_cones(problem, level, work), to_double(inside), work);
  for (std::size_t k = 0; problem.centre && k < edges.size(); ++k) {
    const RealVec& to = edges[(k + 1) % edges.size()].from;
    // No arc of a quarter turn or less strays a quarter of its chord from it.
    const double bulge = edges[k].pivot ? length(to_double(to - edges[k].from)) / 4 : 0;
    if (!(std::min(room(edges[k].from), room(to)) > bulge)) return std::nullopt;
  }
  return edges;
}

/// Tries ever wider reductions, from `reach` up, and the whole instance last.
std::vector<ExactEdge> edges_of(const ReductionStack& stack, const RealVec& inside, Mass level,
                                double reach, Work& work) {
  const Instance& instance = stack.instance();
  const ApproxSite approx(instance, inside);
  if (stack.reductions() > 0 && stack.innermost().size() <= kCheapToTrace) {
    if (auto edges = edges_in(stack.innermost(), inside, level, work)) return std::move(*edges);
  }
  reach = std::max(reach, least_reach_for_cones(approx));
  for (; instance.points.size > 2 * kCheapToTrace && reach < kLastReach * instance.box.diagonal();
       reach *= 4) {
    const auto near = tight_reduction(stack, approx, reach, level, instance.points.size / 2, work);
    if (!near) break;
    if (auto edges = edges_in(*near, inside, level, work)) return std::move(*edges);
  }
  return *edges_in(stack.at(0), inside, level, work);
}

}  // namespace

Region region_keeping(const Market& market, const ReductionStack& stack, const RealVec& inside,
                      Mass kept, Work& work, double likely_size) {
  const Instance& instance = stack.instance();
  const double reach = likely_size > 0 ? likely_size : kFirstReach * instance.box.diagonal();
  return measured(market, instance, edges_of(stack, inside, instance.total - kept + 1, reach, work),
                  kept, work);
}

RegionResult region(const Customers& customers, std::span<const double> shares,
                    const Options& options) {
  Work work(options);
  const Market market(customers, work);
  std::vector<Mass> wanted;
  for (const double share : shares) wanted.push_back(mass_for_share(market, share));
  const Condensed instances(market);
  const Instance instance = instances.instance(options.min_distance);
  ReductionStack stack(instance);
  const Optimum optimum = find_optimum(stack, work);
  const Mass best = instance.total - optimum.reply.loss;
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    if (wanted[k] <= best) continue;
    throw InputError(fmt::format(
        "no site keeps a share of {}: the best is {} ({} of {}). Ask for that or less, or let "
        "protect find the minimal distance that secures it",
        shares[k], market.share(best), market.weight(best).text(),
        market.weight(instance.total).text()));
  }
  if (wanted.empty()) wanted = {best};

  RegionResult result = {finish(market, options.min_distance, stack, optimum, work), {}};
  const double likely_size = kSizePerSlack * result.leader.slack * market.scale().get_d();
  for (const Mass kept : wanted) {
    const ExactEdge only = {optimum.site, std::nullopt};
    result.regions.push_back(kept == best && is_pinned(optimum.reply)
                                 ? measured(market, instance, {&only, 1}, kept, work)
                                 : region_keeping(market, stack, optimum.site, kept, work,
                                                  kept == best ? likely_size : 0));
  }
  result.method = method_name(Method::kFast);
  result.counts = work.counts();
  return result;
}

Point tukey_median(const Customers& customers, const Options& options) {
  Options touching = options;
  touching.min_distance = 0;
  return region(customers, {}, touching).regions.front().centre;
}

}  // namespace standoff
