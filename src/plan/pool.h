#pragma once

#include <array>
#include <vector>

#include "plan/gain_table.h"

namespace standoff::plan {

/// The replies that have refuted plans of late, one in each lane. Lane 0 is always the reply that
/// opens nothing, which no plan can bar.
class Pool {
 public:
  explicit Pool(std::size_t sites) : lanes_of_(sites) {}

  [[nodiscard]] const Sites& reply(int lane) const { return replies_[lane]; }
  /// The replies that open a site.
  [[nodiscard]] Lanes lanes_of(SiteId site) const { return lanes_of_[site]; }

  /// Puts a reply in the lane that has gone unused for longest, and returns that lane.
  int add(Sites reply);
  /// Notes that a lane has been of use.
  void use(int lane) { last_use_[lane] = ++clock_; }
  void clear();
  /// The replies, in the order of their last use.
  [[nodiscard]] std::vector<Sites> replies() const;

 private:
  std::array<Sites, kLanes> replies_;
  std::array<std::uint64_t, kLanes> last_use_{};
  std::uint64_t clock_ = 0;
  std::vector<Lanes> lanes_of_;
};

}  // namespace standoff::plan
