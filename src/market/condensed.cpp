#include "market/condensed.h"

namespace standoff {

Condensed::Condensed(const Market& market) : market_(market) {
  // Tuned: merging pays if an eighth of these are repeats. A prime, so as not to follow a period.
  constexpr std::size_t kLooks = 509;
  const WeightedPoints& points = market.points();
  if (points.size < 4 * kLooks) return;
  PointStore seen;
  for (std::size_t k = 0; k < kLooks; ++k) seen.add(points.at(k * points.size / kLooks), 1);
  if (merge_repeats(seen.points()).size() < kLooks * 7 / 8) merged_ = merge_repeats(points);
}

Instance Condensed::instance(double min_distance) const {
  Instance instance = market_.instance(min_distance);
  if (merged_) instance.points = merged_->points();
  return instance;
}

}  // namespace standoff
