#include "plan/pool.h"

#include <algorithm>
#include <numeric>

namespace standoff::plan {

int Pool::add(Sites reply) {
  const int lane = std::min_element(last_use_.begin() + 1, last_use_.end()) - last_use_.begin();
  const Lanes bit = Lanes{1} << lane;
  for (const SiteId site : replies_[lane]) lanes_of_[site] &= ~bit;
  replies_[lane] = std::move(reply);
  for (const SiteId site : replies_[lane]) lanes_of_[site] |= bit;
  use(lane);
  return lane;
}

void Pool::clear() {
  for (Sites& reply : replies_) {
    for (const SiteId site : reply) lanes_of_[site] = 0;
    reply.clear();
  }
  last_use_ = {};
}

std::vector<Sites> Pool::replies() const {
  std::array<int, kLanes> lanes{};
  std::iota(lanes.begin(), lanes.end(), 0);
  std::ranges::stable_sort(lanes, {}, [this](int lane) { return last_use_[lane]; });
  std::vector<Sites> replies;
  for (const int lane : lanes) {
    if (!replies_[lane].empty()) replies.push_back(replies_[lane]);
  }
  return replies;
}

}  // namespace standoff::plan
