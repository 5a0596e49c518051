#include "market/weighted_points.h"

#include <bit>

namespace standoff {
namespace {

/// Well mixed in its high bits.
std::uint64_t hash_of(const Vec2& p) {
  constexpr std::uint64_t kOdd = 0x9e3779b97f4a7c15;
  const auto mixed = [](std::uint64_t bits) { return (bits ^ (bits >> 32)) * kOdd; };
  // Adding zero turns -0 into 0.
  const auto x = std::bit_cast<std::uint64_t>(p.x + 0.0);
  const auto y = std::bit_cast<std::uint64_t>(p.y + 0.0);
  return mixed(mixed(mixed(x) + y));
}

}  // namespace

// Open addressing: a node for each position would cost more than sorting the market.
PointStore merge_repeats(const WeightedPoints& points) {
  constexpr std::uint32_t kFree = UINT32_MAX;
  constexpr std::size_t kLookAhead = 16;
  const std::size_t slots = std::bit_ceil(2 * points.size + 2);
  const auto home = [&](std::size_t i) {
    return hash_of(points.at(i)) >> (64 - std::countr_zero(slots));
  };
  Buffer<std::uint32_t> rows(slots, kFree);
  PointStore merged;
  merged.reserve(points.size);
  for (std::size_t i = 0; i < points.size; ++i) {
    if (i + kLookAhead < points.size) __builtin_prefetch(&rows[home(i + kLookAhead)]);
    if (points.mass(i) == 0) continue;
    std::size_t slot = home(i);
    while (rows[slot] != kFree && merged.points().at(rows[slot]) != points.at(i)) {
      slot = (slot + 1) & (slots - 1);
    }
    if (rows[slot] == kFree) {
      rows[slot] = merged.size();
      merged.add(points.at(i), 0);
    }
    merged.w[rows[slot]] += points.mass(i);
  }
  return merged;
}

}  // namespace standoff
