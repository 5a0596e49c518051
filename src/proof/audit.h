#pragma once

#include <string>

#include "market/market.h"

namespace standoff {

/// Tuned: `plain_loss` sorts this many customers, over all sites, in some seconds.
inline constexpr std::size_t kMostCustomersSorted = 20'000'000;

/// The exact losses of many sites. It uses `plain_loss` while that stays within some seconds, and
/// after that the search's own best reply.
class Audit {
 public:
  /// `sites` is about how many will be asked for, so that the plain ones can be spread among them.
  Audit(const Instance& instance, std::size_t sites, Work& work);

  [[nodiscard]] Mass loss(const RealVec& site);
  /// Adds a sentence if not all losses were plain ones.
  void own_up(Verdict& verdict) const;

 private:
  const Instance& instance_;
  Work& work_;
  std::size_t expected_;
  std::size_t stride_;
  std::size_t asked_ = 0;
};

/// The mass of a claimed weight. Throws Rejection if it has none, or `share` is not its share.
[[nodiscard]] Mass checked_mass(const Market& market, const Weight& weight, double share,
                                std::string_view role);

}  // namespace standoff
