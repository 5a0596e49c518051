// Covers that are found quickly, and not proven best.

#include <algorithm>

#include "plan/coverage.h"

namespace standoff::plan {
namespace {

/// Open sites, and what each other site would add to them.
class OpenSites {
 public:
  explicit OpenSites(const Coverage& coverage)
      : coverage_(coverage),
        game_(coverage.game),
        gains_(coverage.gains),
        conflicts_(game_.sites()),
        winners_(game_.customers()) {}

  [[nodiscard]] Mass gain(SiteId site) const { return gains_[site]; }
  [[nodiscard]] Mass mass() const { return mass_; }

  void open(SiteId site) { change(site, 1); }
  void close(SiteId site) { change(site, -1); }

  /// The first of the sites that add most, if that is more than `least`.
  [[nodiscard]] std::optional<SiteId> best_above(Mass least) const {
    std::optional<SiteId> best;
    for (const SiteId site : coverage_.sites) {
      if (gains_[site] > least && conflicts_[site] == 0) {
        least = gains_[site];
        best = site;
      }
    }
    return best;
  }

 private:
  void change(SiteId site, int step) {
    for (const SiteId other : game_.conflicts(site)) conflicts_[other] += step;
    for (const auto [customer, rank] : game_.reach(site)) {
      const Rank to_beat = coverage_.to_beat[customer];
      if (rank >= to_beat) continue;
      const bool was_won = winners_[customer] != 0;
      winners_[customer] += step;
      if (was_won && winners_[customer] != 0) continue;
      const Mass mass = step * game_.mass(customer);
      mass_ += mass;
      for (const Choice& choice : game_.choices(customer)) {
        if (choice.rank >= to_beat) break;
        gains_[choice.site] -= mass;
      }
    }
  }

  const Coverage& coverage_;
  const Game& game_;
  std::vector<Mass> gains_;
  /// How many open sites conflict with each site, and how many win each customer.
  std::vector<std::uint8_t> conflicts_;
  std::vector<std::uint8_t> winners_;
  Mass mass_ = 0;
};

}  // namespace

Cover propose_cover(const Coverage& coverage, int count) {
  OpenSites open(coverage);
  Sites sites;
  const auto fill = [&] {
    while (std::ssize(sites) < count) {
      const std::optional<SiteId> site = open.best_above(0);
      if (!site) return;
      open.open(sites.emplace_back(*site));
    }
  };
  fill();
  // The site that was placed last is already the best one for the others.
  for (std::size_t turn = 0, settled = 1; settled < sites.size(); ++turn, ++settled) {
    SiteId& site = sites[turn % sites.size()];
    open.close(site);
    if (const std::optional<SiteId> better = open.best_above(open.gain(site))) {
      site = *better;
      settled = 0;
    }
    open.open(site);
    fill();
  }
  return {sites, open.mass()};
}

Cover trimmed(const Coverage& coverage, const Cover& cover) {
  OpenSites open(coverage);
  for (const SiteId site : cover.sites) open.open(site);
  Sites needed;
  for (const SiteId site : cover.sites) {
    open.close(site);
    if (open.gain(site) > 0) open.open(needed.emplace_back(site));
  }
  std::ranges::sort(needed);
  return {needed, open.mass()};
}

}  // namespace standoff::plan
