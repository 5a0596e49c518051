#include "market/condensed.h"

namespace standoff {

Condensed::Condensed(const Market& market) : market_(market) {
  constexpr std::size_t kLooks = 509;
  const Crowd& crowd = market.crowd();
  if (crowd.size < 4 * kLooks) return;
  CrowdStore seen;
  for (std::size_t k = 0; k < kLooks; ++k) seen.add(crowd.at(k * crowd.size / kLooks), 1);
  if (merge_repeats(seen.crowd()).size() < kLooks * 7 / 8) merged_ = merge_repeats(crowd);
}

Game Condensed::game(double min_distance) const {
  Game game = market_.game(min_distance);
  if (merged_) game.crowd = merged_->crowd();
  return game;
}

}  // namespace standoff
