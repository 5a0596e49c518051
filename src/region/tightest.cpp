#include "region/tightest.h"

#include <algorithm>

#include "region/level.h"
#include "solve/cutting/outline.h"

namespace standoff {
namespace {

/// Cutting planes on the site and γ together, in offsets from `origin`.
Tightest tightest_near(const Game& game, std::span<const Cap> caps, const Vec2& origin) {
  std::vector<Cut> cuts;
  std::vector<Row<double>> rows;
  const auto add = [&](const Cut& cut) {
    cuts.push_back(cut);
    rows.push_back(row_of(cut, origin, 0));
  };
  for (const Cap& cap : bounding_caps(game)) add({cap.pivot, cap.from});

  Minimax<double> best;
  // Adds the tangent that is missed most, of each of several runs of caps.
  const auto add_worst = [&](std::span<const Cap> among, std::vector<Cap>* chosen,
                             std::size_t runs) {
    const std::size_t known = rows.size();
    const std::size_t run = among.size() / runs + 1;
    for (std::size_t first = 0; first < among.size(); first += run) {
      double worst = 0;
      std::optional<std::pair<const Cap*, Normal>> found;
      for (const Cap& cap : among.subspan(first, std::min(run, among.size() - first))) {
        const Vec2 to_pivot = cap.pivot - origin - best.x;
        const Normal normal = cap.hardest_direction(to_pivot);
        const double noise = 0x1p-44 * (std::abs(to_pivot.x) + std::abs(to_pivot.y) +
                                        std::abs(best.x.x) + std::abs(best.x.y));
        const double missed = dot(unit(normal.rough()), to_pivot) - best.z - noise;
        if (missed > worst) worst = missed, found = {&cap, normal};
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
  int rounds_left = 150;
  std::vector<Cap> active;
  while (--rounds_left > 0 && add_worst(caps, &active, 16)) {
    // Arcs take many tangents, which are cheaper to find among the few caps that have mattered.
    while (rounds_left > 0 && add_worst(active, nullptr, 2)) --rounds_left;
  }
  return {best.z, origin + best.x, {cuts[best.basis[0]], cuts[best.basis[1]], cuts[best.basis[2]]}};
}

}  // namespace

Tightest tightest(const View& view, Mass level, Work& work) {
  const std::vector<Cap> caps = level_caps(view, level, work);
  const Vec2 origin = view.centre ? view.centre->high : caps.front().pivot;
  return tightest_near(*view.game, caps, origin);
}

}  // namespace standoff
