#include "region/region.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "market/share.h"
#include "region/balanced.h"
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
/// Tuned: a region reaches about this part of the diagonal for each share of the market given up.
constexpr double kSizePerShare = 0.5;

/// Empty if the region may reach beyond the reduction.
std::optional<std::vector<ExactEdge>> edges_in(const ReducedProblem& problem, const RealVec& inside,
                                               Mass level, Work& work) {
  const Instance& instance = *problem.instance;
  const auto room = [&](const RealVec& site) { return problem.room(ApproxSite(instance, site)); };
  if (problem.min_valid_loss > level || !(room(inside) > 0)) return std::nullopt;
  std::vector<ExactEdge> edges = boundary_of(
      instance, level_cones(problem, level, work, Cones::kOfRegion), to_double(inside), work);
  for (std::size_t k = 0; problem.centre && k < edges.size(); ++k) {
    const RealVec& to = edges[(k + 1) % edges.size()].from;
    // No arc of a quarter turn or less strays a quarter of its chord from it.
    const double bulge = edges[k].pivot ? length(to_double(to - edges[k].from)) / 4 : 0;
    if (!(std::min(room(edges[k].from), room(to)) > bulge)) return std::nullopt;
  }
  return edges;
}

}  // namespace

// Tries ever wider reductions, and the whole instance last.
std::vector<ExactEdge> edges_keeping(const ReductionStack& stack, const RealVec& inside, Mass kept,
                                     Work& work, double likely_size) {
  const Instance& instance = stack.instance();
  const Mass level = instance.total - kept + 1;
  const ApproxSite approx(instance, inside);
  if (stack.reductions() > 0 && stack.innermost().size() <= kCheapToTrace) {
    if (auto edges = edges_in(stack.innermost(), inside, level, work)) return std::move(*edges);
  }
  const double diagonal = instance.box.diagonal();
  for (double reach = std::max(likely_size > 0 ? likely_size : kFirstReach * diagonal,
                               least_reach_for_cones(approx));
       instance.points.size > 2 * kCheapToTrace && reach < kLastReach * diagonal; reach *= 4) {
    const auto near = tight_reduction(stack, approx, reach, level, instance.points.size / 2, work);
    if (!near) break;
    if (auto edges = edges_in(*near, inside, level, work)) return std::move(*edges);
  }
  const Balanced balanced(instance);
  std::vector<ExactEdge> edges =
      *edges_in(ReducedProblem(balanced.instance()), balanced.stretched(inside), level, work);
  for (ExactEdge& edge : edges) edge.from = balanced.restored(edge.from);
  return edges;
}

Regions::Regions(const Market& market, double min_distance, Work& work)
    : work_(work),
      instances_(market),
      instance_(instances_.instance(min_distance)),
      stack_(instance_),
      optimum_(find_optimum(stack_, work)),
      result_(finish(market, min_distance, stack_, optimum_, work)) {
  result_.method = method_name(Method::kFast);
}

std::vector<ExactEdge> Regions::edges(Mass kept) const {
  assert(kept > 0 && kept <= best());
  const double given_up = static_cast<double>(best() - kept) / static_cast<double>(instance_.total);
  if (kept < best()) {
    return edges_keeping(
        stack_, optimum_.site, kept, work_,
        std::max(kFirstReach, kSizePerShare * given_up) * instance_.box.diagonal());
  }
  if (is_pinned(optimum_.reply)) return {{optimum_.site, std::nullopt}};
  return edges_keeping(stack_, optimum_.site, kept, work_,
                       kSizePerSlack * result_.leader.slack * market().scale().get_d());
}

Region Regions::keeping(Mass kept) const {
  return measured(market(), instance_, edges(kept), kept, work_);
}

RegionResult region(const Customers& customers, std::span<const double> shares,
                    const Options& options) {
  Work work(options);
  const Market market(customers, work);
  std::vector<Mass> wanted;
  for (const double share : shares) wanted.push_back(mass_for_share(market, share));
  const Regions regions(market, options.min_distance, work);
  const Mass best = regions.best();
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    if (wanted[k] <= best) continue;
    throw InputError(fmt::format(
        "no site keeps a share of {}: the best is {} ({} of {}). Ask for that or less, or let "
        "protect find the minimal distance that secures it",
        shares[k], market.share(best), market.weight(best).text(),
        market.totals().total_weight.text()));
  }
  if (wanted.empty()) wanted = {best};

  RegionResult result = {regions.result(), {}};
  for (const Mass kept : wanted) result.regions.push_back(regions.keeping(kept));
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
