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

constexpr std::size_t kWorthSampling = 2000;
constexpr std::size_t kWorthStretching = 48;

Game framed(Game game, Work& work) {
  if (game.crowd.size >= kWorthSampling) game.frame = fitted_frame(game, work);
  return game;
}

std::optional<Result> solve_on_street(const Market& market, const Game& game, Work& work) {
  Lens confined(game);
  const std::optional<Optimum> optimum = search_street(confined, work);
  if (!optimum) return std::nullopt;
  const Choice choice = printable_in_thin_region(market, confined, *optimum, work)
                            .value_or(Choice{optimum->site, optimum->reply});
  Result result = result_at(market, 0, Lens(game), choice.site, choice.reply, work);
  result.proof = proof_text(optimum->proof);
  return result;
}

}  // namespace

Optimum estimate_and_search(Lens& lens, Work& work, Proposals proposals) {
  const Game& game = lens.game();
  const Start start = game.crowd.size < kWorthSampling
                          ? Start{vec_cast<Real>(median_point(game.crowd))}
                          : descend(lens, work);
  return search(lens, start.site, proposals, work, start.near);
}

Optimum find_optimum(Lens& lens, Work& work) {
  const Game game = framed(lens.game(), work);
  if (game.frame.is_plain()) return estimate_and_search(lens, work, Proposals::kFloatingPointFirst);
  Lens own(game);
  Optimum optimum = estimate_and_search(own, work, Proposals::kFloatingPointFirst);
  optimum.reply = lens.evaluate(optimum.site, Aim(lens.game(), optimum.site), work).reply;
  return optimum;
}

Result solve_fast(const Market& market, double min_distance, Work& work) {
  const Condensed games(market);
  const Game whole = games.game(min_distance);
  Game game = whole;
  std::optional<CrowdStore> fewer;
  if (whole.crowd.size >= kWorthSampling) fewer = few_for_line(whole, work);
  if (fewer) game.crowd = fewer->crowd();
  game = framed(game, work);
  // No frame makes a thinner market round. Its street is looked for once it is stretched.
  if (game.frame.shrink > Frame::kLeastShrink) {
    if (std::optional<Result> result = solve_on_street(market, game, work))
      return std::move(*result);
  }
  if (!fewer && game.crowd.size >= kWorthStretching) {
    if (std::optional<Result> result = solve_sliver(market, whole, work)) return std::move(*result);
  }
  Lens lens(game);
  const Optimum optimum = estimate_and_search(lens, work, Proposals::kFloatingPointFirst);
  Result result = finish(market, min_distance, lens, optimum, work);
  // The fewer customers speak for optimal sites alone.
  if (fewer) weigh_when_rounded(result.leader, market, Lens(whole), work);
  return result;
}

}  // namespace standoff
