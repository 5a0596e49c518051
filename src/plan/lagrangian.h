#pragma once

// What the two Lagrangian bounds, on replies and on plans, have in common.

#include <algorithm>
#include <cstdint>
#include <vector>

namespace standoff::plan {

/// Holds a sum of many masses.
using Wide = __int128;

/// Offers `index` to `top`, which holds the `count` indices with the greatest values, greatest
/// first. `count` is above 0.
template <class Value>
void keep_greatest(std::vector<std::uint32_t>& top, std::size_t count,
                   const std::vector<Value>& values, std::uint32_t index) {
  const auto is_less = [&](std::uint32_t other) { return values[other] < values[index]; };
  if (top.size() == count) {
    if (!is_less(top.back())) return;
    top.pop_back();
  }
  top.insert(std::ranges::find_if(top, is_less), index);
}

}  // namespace standoff::plan
