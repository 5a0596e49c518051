// The choice rule as the mixture of replies sees it: each save apart, where a table has their sums.

#include <algorithm>
#include <utility>

#include "plan/choice.h"

namespace standoff::plan {

const Savings& NearestChoice::savings(const GainTable& table, const Pool& pool, Lanes lanes) {
  const auto note_reach = [&](SiteId site) {
    for (const auto [customer, rank] : game_.reach(site)) {
      if (rank < lead_[customer] && std::exchange(lost_in_[customer], 1) == 0) {
        threatened_.push_back(customer);
      }
    }
    effort_ += std::ssize(game_.reach(site));
  };
  std::uint32_t row = 0;
  for (const SiteId site : table.sites()) {
    row_of_[site] = ++row;
    note_reach(site);
    for (const SiteId barred : game_.bars(site)) {
      if ((pool.lanes_of(barred) & lanes) != 0) note_reach(barred);
    }
  }
  std::ranges::sort(threatened_);
  savings_.customers.clear();
  savings_.stakes.assign(1, {0, 0});
  savings_.saves.clear();
  for (const std::uint32_t customer : threatened_) {
    lost_in_[customer] = 0;
    list_savings(customer, pool, lanes);
  }
  threatened_.clear();
  for (const SiteId site : table.sites()) row_of_[site] = 0;
  return savings_;
}

void NearestChoice::list_savings(std::uint32_t customer, const Pool& pool, Lanes lanes) {
  const std::span<const Choice> choices = game_.choices(customer);
  if (lead_[customer] != kNoRank) {
    Lanes lost = 0;
    for (auto at = choices.begin(); at != choices.end() && at->rank < lead_[customer]; ++at) {
      lost |= pool.lanes_of(at->site);
    }
    lanes &= lost;
  }
  std::vector<Savings::Save>& saves = savings_.saves;
  const std::size_t first_stake = savings_.stakes.size();
  const std::size_t first_save = saves.size();
  const auto stake_of = [&](Lanes some) -> std::uint32_t {
    if (some == 0) return 0;
    for (std::size_t k = savings_.stakes.size();
         k-- > first_stake && (savings_.stakes[k].lanes & ~some) == 0;) {
      if (savings_.stakes[k].lanes == some) return k;
    }
    savings_.stakes.push_back({some, static_cast<std::uint32_t>(savings_.customers.size())});
    return savings_.stakes.size() - 1;
  };
  // The replies with no site so far in the customer's order, and with none that is strictly nearer.
  Lanes unmet = lanes;
  Rank rank = 0;
  for (const Choice& choice : choices) {
    if (choice.rank != std::exchange(rank, choice.rank)) lanes = unmet;
    if (lanes == 0) break;
    ++effort_;
    if (const std::uint32_t row = row_of_[choice.site]; row != 0) {
      saves.push_back({row, stake_of(lanes), 0});
      // Marks it as near enough, so that it is not counted again for what it bars.
      saves_by_barring_[row] = 1;
    }
    const Lanes before = std::exchange(unmet, unmet & ~pool.lanes_of(choice.site));
    if (before == unmet) continue;
    for (const SiteId site : game_.barred_by(choice.site)) {
      const std::uint32_t row = row_of_[site];
      if (row != 0 && saves_by_barring_[row] == 0)
        saves.push_back({row, stake_of(before), stake_of(unmet)});
    }
  }
  for (std::size_t k = first_save; k < saves.size(); ++k) saves_by_barring_[saves[k].row] = 0;
  if (saves.size() > first_save) savings_.customers.push_back(customer);
}

}  // namespace standoff::plan
