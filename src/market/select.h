#pragma once

#include <algorithm>
#include <span>

#include "market/weighted_points.h"

namespace standoff {

/// Ascending, in vector code.
void sort_keys(std::span<std::uint64_t> keys);

/// Moves to the front the first items, in the order `before`, that together weigh at least `level`,
/// and returns how many they are: all, if they weigh less. The last of them comes last in that
/// order. Items have a `mass`. Linear time on average.
template <class Item, class Before>
std::size_t select_by_mass(std::span<Item> items, Mass level, Before before) {
  if (level <= 0 || items.empty()) return 0;
  std::size_t low = 0;
  for (std::size_t high = items.size(); high - low > 1;) {
    const std::size_t middle = low + (high - low) / 2;
    std::nth_element(&items[low], &items[middle], items.data() + high, before);
    Mass front = 0;
    for (std::size_t i = low; i < middle; ++i) front += items[i].mass;
    if (front >= level) {
      high = middle;
    } else {
      level -= front;
      low = middle;
    }
  }
  return low + 1;
}

}  // namespace standoff
