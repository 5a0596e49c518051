#pragma once

// Bounds on the weight taken within each block of a few hundred sorted arc ends. With them the
// exact sweep can skip every block that cannot hold a best direction.

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "market/weighted_points.h"

namespace standoff {

/// Consecutive keys. No cluster of keys that are too close to order straddles two.
struct KeyBlock {
  std::size_t first = 0;
  std::size_t last = 0;
  Mass taken_before = 0;
  /// The most that is taken after any of its clusters, and that might be taken within one.
  Mass reached = 0;
  Mass bound = 0;
  /// The greatest difference between two keys of a cluster.
  std::uint64_t spread = 0;
};

/// Keys within `tolerance` of each other cluster. `step_at(key)` is the change in what is taken.
template <class StepAt>
[[nodiscard]] std::vector<KeyBlock> block_bounds(std::span<const std::uint64_t> keys,
                                                 std::uint64_t tolerance, Mass taken,
                                                 StepAt step_at) {
  constexpr std::size_t kLength = 256;
  std::vector<KeyBlock> runs;
  for (std::size_t first = 0; first < keys.size(); first = runs.back().last) {
    KeyBlock run = {first, std::min(first + kLength, keys.size()), taken};
    while (run.last < keys.size() && keys[run.last] - keys[run.last - 1] <= tolerance) {
      ++run.last;
    }
    Mass hoped = taken;
    std::uint64_t cluster_start = keys[first];
    for (std::size_t i = first; i < run.last; ++i) {
      const Mass step = step_at(keys[i]);
      const std::uint64_t next = i + 1 < keys.size() ? keys[i + 1] : ~keys[i];
      // A mask, since no branch predictor can tell where clusters end.
      const Mass ends = -static_cast<Mass>(next - keys[i] > tolerance || i + 1 == run.last);
      taken += step;
      hoped += step & ~(step >> 63);
      run.bound = std::max(run.bound, hoped);
      run.reached = std::max(run.reached, taken & ends);
      run.spread = std::max(run.spread, keys[i] - cluster_start);
      hoped += (taken - hoped) & ends;
      cluster_start += (next - cluster_start) & static_cast<std::uint64_t>(ends);
    }
    runs.push_back(run);
  }
  return runs;
}

}  // namespace standoff
