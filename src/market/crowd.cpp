#include "market/crowd.h"

#include <bit>
#include <unordered_map>

namespace standoff {
namespace {

struct PositionHash {
  std::size_t operator()(const Vec2& p) const noexcept {
    // Adding zero turns -0 into 0.
    const auto x = std::bit_cast<std::uint64_t>(p.x + 0.0);
    const auto y = std::bit_cast<std::uint64_t>(p.y + 0.0);
    return x * 0x9e3779b97f4a7c15 ^ std::rotr(y, 29);
  }
};

}  // namespace

CrowdStore merge_repeats(const Crowd& crowd) {
  CrowdStore merged;
  std::unordered_map<Vec2, std::size_t, PositionHash> rows;
  for (std::size_t i = 0; i < crowd.size; ++i) {
    if (crowd.mass(i) == 0) continue;
    const auto [row, is_new] = rows.try_emplace(crowd.at(i), merged.size());
    if (is_new) merged.add(crowd.at(i), 0);
    merged.w[row->second] += crowd.mass(i);
  }
  return merged;
}

}  // namespace standoff
