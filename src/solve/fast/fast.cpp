#include "solve/fast/fast.h"

#include "solve/finish.h"

namespace standoff {

Result solve_fast(const Market& market, double min_distance, Work& work) {
  const Game game = market.game(min_distance);
  Lens lens(game);
  const RealVec start = vec_cast<Real>(game.crowd.at(0));
  return finish(market, min_distance, lens,
                search(lens, start, Proposals::kFloatingPointFirst, work), work);
}

}  // namespace standoff
