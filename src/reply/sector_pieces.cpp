#include "reply/sector_pieces.h"

#include <algorithm>
#include <cassert>

#include "reply/height_pass.h"

namespace standoff {

std::vector<TickSpan> pieces_of(const Sector& sector, int parts, const Histogram* upper,
                                Mass level) {
  const Ticks bin = upper != nullptr ? upper->parts.front().bins.width : 1;
  const Ticks bins = (sector.width + bin - 1) / bin;
  const auto is_idle = [&](Ticks k) {
    return upper != nullptr && upper->parts.front().taken[k] < level;
  };
  std::vector<TickSpan> pieces;
  for (int k = 0; k < parts; ++k) {
    Ticks first = bins * k / parts;
    Ticks last = bins * (k + 1) / parts;
    while (first < last && is_idle(first)) ++first;
    while (first < last && is_idle(last - 1)) --last;
    if (first == last) continue;
    pieces.push_back({sector.from + first * bin, sector.from + std::min(last * bin, sector.width)});
  }
  return pieces;
}

OwnedSector piece_for(const Sector& sector, TickSpan span, const WeightedPoints& sites,
                      double reach, double gamma) {
  assert(span.from <= span.to && span.to - span.from <= kQuarterTurn && sites.size > 0);
  const Heights heights = {unit(direction_at(span.from)), unit(direction_at(span.to)),
                           sites.at(sites.size / 2)};
  double floor = INFINITY;
  double ceiling = -INFINITY;
  each_block(sites, [&](const WeightedPoints& block, std::size_t) {
    const HeightBounds bounds = heights.of(block);
    floor = std::min(floor, *std::min_element(&bounds.low[0], &bounds.low[0] + block.size));
    ceiling = std::max(ceiling, *std::max_element(&bounds.high[0], &bounds.high[0] + block.size));
  });
  // A customer is taken if its height exceeds the leader's by γ|d|. Between two unit directions,
  // the length of their mean d is from that of their midpoint to 1.
  const Vec2 middle = 0.5 * (heights.first + heights.last);
  // An error bound, relative to the terms. In units of 2^-53, γ is off by 2, the midpoint's length
  // by 8, their product by 1, and the sums by 2. This is 32.
  constexpr double kSumError = 0x1p-48;
  const double margin = reach + kSumError * (std::abs(floor) + std::abs(ceiling) + gamma + reach);

  OwnedSector piece;
  const Band band(sector.points, heights, floor + gamma * std::sqrt(dot(middle, middle)) - margin,
                  ceiling + gamma + margin, piece.store);

  static_cast<Sector&>(piece) = {span.from, span.to - span.from,
                                 sector.base + band.masses().always_over_ceiling,
                                 piece.store.points()};
  return piece;
}

}  // namespace standoff
