// Maximum coverage by branch and bound, with a Lagrangian bound.
//
// Give each customer a price from 0 to its mass. No `count` sites win more than all the prices plus
// the `count` greatest surpluses, where a site's surplus is the mass less the price of the
// customers that it wins. That holds for any prices, so floating point proposes them and integers
// decide.

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "plan/coverage.h"
#include "plan/lagrangian.h"

namespace standoff::plan {
namespace {

/// Prices are in units of up to 2^-this of a mass, so that small masses have prices in between.
constexpr int kPriceBits = 12;
// These are tuned, on the games of bench/plan_bench.cpp.
constexpr int kStepsPerSite = 4;
constexpr int kMostSteps = 24;
/// Another round of steps follows one that leaves at most this part of the gap.
constexpr double kWorthAnotherRound = 0.75;
constexpr double kLongestStep = 1.5;
constexpr double kStepDecay = 0.85;

/// The part of the problem that is left at a node, with sites and customers numbered from 0.
struct Family {
  Sites sites;
  std::vector<std::size_t> first_member = {0};
  std::vector<std::uint32_t> members;
  /// For each customer, in the unit of prices.
  std::vector<Mass> mass;
  std::vector<Mass> price;

  [[nodiscard]] std::size_t size() const { return sites.size(); }
  [[nodiscard]] std::span<const std::uint32_t> won_by(std::size_t set) const {
    return {members.data() + first_member[set], members.data() + first_member[set + 1]};
  }
  [[nodiscard]] Mass gain(std::size_t set) const {
    Mass sum = 0;
    for (const std::uint32_t customer : won_by(set)) sum += mass[customer];
    return sum;
  }
};

/// Fills a Family, and numbers its customers as they first appear.
class FamilyBuilder {
 public:
  explicit FamilyBuilder(std::size_t customers) : number_(customers, kUnseen) {}

  void add_member(std::uint32_t customer, Mass mass, Mass price) {
    if (number_[customer] == kUnseen) {
      number_[customer] = family_.mass.size();
      family_.mass.push_back(mass);
      family_.price.push_back(price);
    }
    family_.members.push_back(number_[customer]);
  }
  /// Ends the members of a site. Returns false, and leaves the site out, if it has none.
  bool end_site(SiteId site) {
    if (family_.members.size() == family_.first_member.back()) return false;
    family_.sites.push_back(site);
    family_.first_member.push_back(family_.members.size());
    return true;
  }
  [[nodiscard]] Family take() { return std::move(family_); }

 private:
  static constexpr std::uint32_t kUnseen = -1;
  std::vector<std::uint32_t> number_;
  Family family_;
};

/// The bound that some prices give.
struct Relaxation {
  Wide bound = 0;
  std::vector<Mass> surplus;
  /// The sets with the greatest surpluses, greatest first.
  std::vector<std::uint32_t> top;
};

Relaxation relax(const Family& family, int count) {
  Relaxation relaxation = {0, std::vector<Mass>(family.size()), {}};
  auto& [bound, surplus, top] = relaxation;
  std::vector<Mass> unpaid(family.mass.size());
  Mass prices = 0;
  for (std::size_t i = 0; i < unpaid.size(); ++i) {
    unpaid[i] = family.mass[i] - family.price[i];
    prices += family.price[i];
  }
  for (std::uint32_t set = 0; set < family.size(); ++set) {
    Mass sum = 0;
    for (const std::uint32_t customer : family.won_by(set)) sum += unpaid[customer];
    surplus[set] = sum;
    keep_greatest(top, count, surplus, set);
  }
  bound = prices;
  for (const std::uint32_t set : top) bound += surplus[set];
  return relaxation;
}

class CoverSearch {
 public:
  CoverSearch(const Coverage& coverage, Cover start, std::optional<Mass> enough, Watch& watch)
      : coverage_(coverage), best_(std::move(start)), enough_(enough), watch_(watch) {}

  BoundedCover run(int count) {
    Family family = promising_sites(count);
    const Mass bound = explore(family, count, 0);
    return {best_, std::max(best_.mass, bound)};
  }

 private:
  /// The sites that can beat the best cover together with the greatest gains of the others.
  Family promising_sites(int count) {
    std::vector<Mass> greatest;
    for (const SiteId site : coverage_.sites) greatest.push_back(coverage_.gains[site]);
    const auto others =
        greatest.begin() + std::min<std::ptrdiff_t>(count - 1, std::ssize(greatest));
    std::nth_element(greatest.begin(), others, greatest.end(), std::greater());
    const Wide needed = best_.mass - std::accumulate(greatest.begin(), others, Wide{0});

    const Game& game = coverage_.game;
    FamilyBuilder builder(game.customers());
    for (const SiteId site : coverage_.sites) {
      if (coverage_.gains[site] <= needed) continue;
      for (const auto [customer, rank] : game.reach(site)) {
        if (rank < coverage_.to_beat[customer])
          builder.add_member(customer, game.mass(customer), 0);
      }
      builder.end_site(site);
    }
    Family family = builder.take();
    const std::uint64_t total = std::reduce(family.mass.begin(), family.mass.end());
    shift_ = std::clamp(std::countl_zero(total) - 2, 0, kPriceBits);
    for (Mass& mass : family.mass) mass <<= shift_;
    return family;
  }

  /// What the rest of a cover must win to beat the best one, in the unit of prices.
  [[nodiscard]] Wide missing(Mass won) const {
    return (Wide{best_.mass} + 1 - won) * (1 << shift_);
  }

  /// Tries the sites that a relaxation picks as a cover.
  void try_top(const Family& family, const Relaxation& relaxation, Mass won) {
    Cover cover = {chosen_, won};
    for (const std::uint32_t set : relaxation.top) {
      const auto clashes = [&](SiteId other) {
        return coverage_.game.conflict(family.sites[set], other);
      };
      if (std::ranges::any_of(cover.sites, clashes)) return;
      cover.sites.push_back(family.sites[set]);
    }
    for (std::size_t i = 0; i < family.mass.size(); ++i) {
      if (winners_[i] > 0) cover.mass += family.mass[i] >> shift_;
    }
    if (cover.mass > best_.mass) best_ = std::move(cover);
  }

  /// Takes subgradient steps, and leaves `family` with the best prices that it has seen.
  Relaxation improve_prices(Family& family, Relaxation best, int count, Mass won, double& length) {
    std::vector<Mass> best_prices = family.price;
    Relaxation now = best;
    for (int step = std::min(kMostSteps, kStepsPerSite * count); step > 0; --step) {
      winners_.assign(family.mass.size(), 0);
      for (const std::uint32_t set : now.top) {
        for (const std::uint32_t customer : family.won_by(set)) ++winners_[customer];
      }
      try_top(family, now, won);
      if (best.bound < missing(won)) break;

      double norm = 0;
      for (std::size_t i = 0; i < family.mass.size(); ++i) {
        const int excess = winners_[i] - 1;
        const bool is_stuck = family.price[i] == (excess > 0 ? family.mass[i] : 0);
        norm += is_stuck ? 0 : static_cast<double>(family.mass[i]) * excess * excess;
      }
      if (norm == 0) break;
      const double gap = static_cast<double>(now.bound - missing(won) + (1 << shift_));
      const double rate = length * gap / norm;
      for (std::size_t i = 0; i < family.mass.size(); ++i) {
        const auto mass = static_cast<double>(family.mass[i]);
        const double price = static_cast<double>(family.price[i]) + rate * mass * (winners_[i] - 1);
        family.price[i] = price >= mass ? family.mass[i] : static_cast<Mass>(std::max(price, 0.0));
      }
      now = relax(family, count);
      if (now.bound < best.bound) {
        best = now;
        best_prices = family.price;
      } else {
        length *= kStepDecay;
      }
    }
    family.price = std::move(best_prices);
    return best;
  }

  /// Marks the sets that cannot be part of a better cover.
  [[nodiscard]] std::vector<bool> hopeless(const Relaxation& relaxation, Mass won) const {
    const Wide least = missing(won) - relaxation.bound + relaxation.surplus[relaxation.top.back()];
    std::vector<bool> marked(relaxation.surplus.size());
    for (std::size_t set = 0; set < marked.size(); ++set) {
      marked[set] = relaxation.surplus[set] < least;
    }
    return marked;
  }

  /// What is left without the sets that are `dropped`, once the set `opened`, if any, has opened.
  /// Sets that it can stand in for are added to `dropped`.
  Family rest_of(const Family& family, std::vector<bool>& dropped,
                 std::optional<std::size_t> opened = {}) const {
    std::vector<bool> is_won(family.mass.size());
    if (opened) {
      for (const std::uint32_t customer : family.won_by(*opened)) is_won[customer] = true;
    }
    const bool is_free = opened && coverage_.game.conflicts(family.sites[*opened]).empty();
    FamilyBuilder builder(family.mass.size());
    for (std::size_t set = 0; set < family.size(); ++set) {
      if (dropped[set] ||
          (opened && coverage_.game.conflict(family.sites[*opened], family.sites[set])))
        continue;
      for (const std::uint32_t i : family.won_by(set)) {
        if (!is_won[i]) builder.add_member(i, family.mass[i], family.price[i]);
      }
      if (!builder.end_site(family.sites[set]) && is_free) dropped[set] = true;
    }
    return builder.take();
  }

  /// Searches the covers that add up to `count` sets of `family` to the chosen ones, which win
  /// `won`. Returns a bound on those that it leaves unsearched, or 0.
  Mass explore(Family& family, int count, Mass won) {
    if (won > best_.mass) best_ = {chosen_, won};
    if (count == 1) {
      open_last(family, won);
      return 0;
    }
    Wide bound = std::reduce(family.mass.begin(), family.mass.end());
    double length = kLongestStep;
    while (family.size() > 0) {
      Relaxation relaxation = relax(family, count);
      const auto gap_before = static_cast<double>(relaxation.bound - missing(won));
      if (gap_before >= 0) relaxation = improve_prices(family, relaxation, count, won, length);
      bound = std::min(bound, relaxation.bound);
      if (bound < missing(won)) break;
      if (must_end()) return won + static_cast<Mass>(bound >> shift_);

      std::vector<bool> dropped = hopeless(relaxation, won);
      if (static_cast<double>(relaxation.bound - missing(won)) >= kWorthAnotherRound * gap_before) {
        const std::size_t set = *std::ranges::max_element(
            relaxation.top, {}, [&](std::uint32_t top) { return family.gain(top); });
        dropped[set] = true;
        Family rest = rest_of(family, dropped, set);
        chosen_.push_back(family.sites[set]);
        const Mass unsearched = explore(rest, count - 1, won + (family.gain(set) >> shift_));
        chosen_.pop_back();
        if (unsearched > 0) return won + static_cast<Mass>(bound >> shift_);
        length = kLongestStep;
      }
      family = rest_of(family, dropped);
    }
    return 0;
  }

  void open_last(const Family& family, Mass won) {
    for (std::size_t set = 0; set < family.size(); ++set) {
      const Mass mass = won + (family.gain(set) >> shift_);
      if (mass <= best_.mass) continue;
      best_ = {chosen_, mass};
      best_.sites.push_back(family.sites[set]);
    }
  }

  [[nodiscard]] bool must_end() { return (enough_ && best_.mass >= *enough_) || watch_.expired(); }

  const Coverage& coverage_;
  Cover best_;
  std::optional<Mass> enough_;
  Watch& watch_;
  int shift_ = 0;
  Sites chosen_;
  /// For each customer, how many of a relaxation's top sets win it.
  std::vector<std::uint8_t> winners_;
};

}  // namespace

BoundedCover best_cover(const Coverage& coverage, int count, Cover start,
                        std::optional<Mass> enough, Watch& watch) {
  if (count == 0) return {};
  return CoverSearch(coverage, std::move(start), enough, watch).run(count);
}

}  // namespace standoff::plan
