#include <algorithm>

#include "exact/predicates.h"
#include "region/level.h"
#include "solve/cutting/localization_polygon.h"

namespace standoff {

/// A tolerance, relative to the offsets: a tangent that is missed by less counts as met. It only
/// ends the search, whose answer is an estimate.
constexpr double kMissTolerance = 0x1p-44;
/// Tuned: the most rounds, and the tangents that a round adds from all cuts and from active ones.
constexpr int kMostRounds = 150, kFromAll = 16, kFromActive = 2;

// Cutting planes on the site and γ together, in offsets from a point nearby.
Tightest tightest(const ReducedProblem& problem, Mass level, Work& work) {
  const std::vector<ConeCut> cones = level_cones(problem, level, work);
  const Vec2 origin = problem.centre ? problem.centre->high : cones.front().pivot;
  std::vector<TangentCut> cuts;
  std::vector<Row<double>> rows;
  const auto add = [&](const TangentCut& cut) {
    cuts.push_back(cut);
    rows.push_back(row_of(cut, origin, 0));
  };
  for (const ConeCut& cone : bounding_cones(*problem.instance)) add({cone.pivot, cone.from});

  Minimax<double> best;
  // Adds the tangent that is missed most, of each of several runs of cone cuts.
  const auto add_worst = [&](std::span<const ConeCut> among, std::vector<ConeCut>* chosen,
                             std::size_t runs) {
    const std::size_t known = rows.size();
    const std::size_t run = among.size() / runs + 1;
    for (std::size_t first = 0; first < among.size(); first += run) {
      double worst = 0;
      std::optional<std::pair<const ConeCut*, Normal>> found;
      for (const ConeCut& cone : among.subspan(first, std::min(run, among.size() - first))) {
        const Vec2 to_pivot = cone.pivot - origin - best.x;
        const Normal normal = cone.hardest_direction(to_pivot);
        const double noise = kMissTolerance * (taxicab(to_pivot) + taxicab(best.x));
        const double missed = dot(unit(normal.approx()), to_pivot) - best.z - noise;
        if (missed > worst) worst = missed, found = {&cone, normal};
      }
      if (!found) continue;
      add({found->first->pivot, found->second});
      if (chosen != nullptr) chosen->push_back(*found->first);
    }
    if (rows.size() == known) return false;
    // Rounding may keep the simplex from using the new rows.
    const Vec2 before = best.x;
    best = minimax<double>(rows);
    return best.x != before;
  };
  best = minimax<double>(rows);
  int rounds_left = kMostRounds;
  std::vector<ConeCut> active;
  while (--rounds_left > 0 && add_worst(cones, &active, kFromAll)) {
    // Arcs take many tangents, which are cheaper to find among the few cone cuts that have
    // mattered.
    while (rounds_left > 0 && add_worst(active, nullptr, kFromActive)) --rounds_left;
  }
  return {best.z, origin + best.x, {cuts[best.basis[0]], cuts[best.basis[1]], cuts[best.basis[2]]}};
}

}  // namespace standoff
