#include "region/region.h"

#include <fmt/format.h>

#include <algorithm>

#include "market/condensed.h"
#include "market/share.h"
#include "region/level.h"
#include "region/measure.h"
#include "region/tight_fold.h"
#include "solve/fast/fast.h"
#include "solve/finish/centre.h"
#include "solve/finish/finish.h"

namespace standoff {
namespace {

/// Empty if the region may reach beyond the fold.
std::optional<std::vector<Border>> sides_in(const View& view, const RealVec& inside, Mass level,
                                            Work& work) {
  const Game& game = *view.game;
  if (view.floor > level || !(view.room(Aim(game, inside)) > 0)) return std::nullopt;
  std::vector<Border> sides =
      boundary_of(game, level_caps(view, level, work), to_double(inside), work);
  for (std::size_t k = 0; view.centre && k < sides.size(); ++k) {
    const RealVec& to = sides[(k + 1) % sides.size()].from;
    // No arc of a quarter turn or less strays a quarter of its chord from it.
    const double bulge = sides[k].pivot ? length(to_double(to - sides[k].from)) / 4 : 0;
    if (!(std::min(view.room(Aim(game, sides[k].from)), view.room(Aim(game, to))) > bulge)) {
      return std::nullopt;
    }
  }
  return sides;
}

/// Tries ever wider folds, from `reach` up, and the whole game last.
std::vector<Border> sides_of(const Lens& lens, const RealVec& inside, Mass level, double reach,
                             Work& work) {
  const Game& game = lens.game();
  const Aim aim(game, inside);
  if (lens.folds() > 0 && lens.innermost().size() <= kCheapToTrace) {
    if (auto sides = sides_in(lens.innermost(), inside, level, work)) return std::move(*sides);
  }
  reach = std::max(reach, least_reach_for_caps(aim));
  for (; game.crowd.size > 2 * kCheapToTrace && reach < game.box.diagonal() / 16; reach *= 4) {
    const std::optional<View> near = tight_fold(lens, aim, reach, level, game.crowd.size / 2, work);
    if (!near) break;
    if (auto sides = sides_in(*near, inside, level, work)) return std::move(*sides);
  }
  return *sides_in(lens.at(0), inside, level, work);
}

}  // namespace

Region region_keeping(const Market& market, const Lens& lens, const RealVec& inside, Mass kept,
                      Work& work, double likely_size) {
  const Game& game = lens.game();
  const double reach = likely_size > 0 ? likely_size : game.box.diagonal() / 0x1p14;
  return measured(market, game, sides_of(lens, inside, game.total - kept + 1, reach, work), kept,
                  work);
}

RegionResult region(const Customers& customers, std::span<const double> shares,
                    const Options& options) {
  Work work(options);
  const Market market(customers, work);
  std::vector<Mass> wanted;
  for (const double share : shares) wanted.push_back(mass_for_share(market, share));
  const Condensed games(market);
  const Game game = games.game(options.min_distance);
  Lens lens(game);
  const Optimum optimum = find_optimum(lens, work);
  const Mass best = game.total - optimum.reply.loss;
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    if (wanted[k] <= best) continue;
    throw InputError(fmt::format(
        "no site keeps a share of {}: the best is {} ({} of {}). Ask for that or less, or let "
        "protect find the minimal distance that secures it",
        shares[k], market.share(best), market.weight(best).text(),
        market.weight(game.total).text()));
  }
  if (wanted.empty()) wanted = {best};

  RegionResult result = {finish(market, options.min_distance, lens, optimum, work), {}};
  // The optimal region is seldom much longer than its widest disc.
  const double likely_size = 16 * result.leader.slack * market.scale().get_d();
  for (const Mass kept : wanted) {
    const Border only = {optimum.site, std::nullopt};
    result.regions.push_back(kept == best && is_pinned(optimum.reply)
                                 ? measured(market, game, {&only, 1}, kept, work)
                                 : region_keeping(market, lens, optimum.site, kept, work,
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
