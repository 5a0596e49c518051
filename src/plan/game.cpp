#include "plan/game.h"

#include <algorithm>
#include <numeric>

namespace standoff::plan {

Game::Game(GameLists lists)
    : lists_(std::move(lists)),
      first_choice_(customers() + 1),
      barred_by_(sites()),
      own_reach_(sites()),
      other_reach_(sites()) {
  lists_.bars.resize(sites());
  lists_.conflicts.resize(sites());
  for (const SiteId site : leader_sites()) {
    for (const SiteId barred : bars(site)) barred_by_[barred].push_back(site);
    has_bars_ = has_bars_ || !bars(site).empty();
  }

  for (const std::vector<Reach>& list : lists_.reach) {
    for (const Reach& reached : list) ++first_choice_[reached.customer];
  }
  // Each entry starts as the end of its list, and is filled backwards to the beginning.
  std::partial_sum(first_choice_.begin(), first_choice_.end(), first_choice_.begin());
  choices_.resize(first_choice_.back());
  for (SiteId site = 0; site < sites(); ++site) {
    for (const auto [customer, rank] : reach(site)) {
      choices_[--first_choice_[customer]] = {site, rank};
      (is_own(customer) ? own_reach_ : other_reach_)[site] += mass(customer);
    }
  }
  for (std::uint32_t customer = 0; customer < customers(); ++customer) {
    total_ += mass(customer);
    if (is_own(customer)) today_ += mass(customer);
    std::ranges::sort(
        choices_.data() + first_choice_[customer], choices_.data() + first_choice_[customer + 1],
        {}, [](const Choice& choice) { return std::uint64_t{choice.rank} << 32 | choice.site; });
  }
}

}  // namespace standoff::plan
