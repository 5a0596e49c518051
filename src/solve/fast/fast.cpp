#include "solve/fast/fast.h"

#include <algorithm>

#include "solve/fast/descend.h"
#include "solve/fast/sample.h"
#include "solve/finish.h"

namespace standoff {

Optimum find_optimum(Lens& lens, Work& work) {
  constexpr std::size_t kWorthSampling = 2000;
  const Game& game = lens.game();
  RealVec start;
  if (game.crowd.size < kWorthSampling) {
    start = vec_cast<Real>(median_point(game.crowd));
  } else {
    const std::size_t size = std::clamp<std::size_t>(game.crowd.size / 96, 256, 65536);
    start = descend(lens, draw_sample(game, size, work).crowd(), work);
  }
  return search(lens, start, Proposals::kFloatingPointFirst, work);
}

Result solve_fast(const Market& market, double min_distance, Work& work) {
  const Game game = market.game(min_distance);
  Lens lens(game);
  const Optimum optimum = find_optimum(lens, work);
  return finish(market, min_distance, lens, optimum, work);
}

}  // namespace standoff
