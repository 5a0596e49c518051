#pragma once

// The game among listed sites, with all geometry gone. Only the order of a customer's costs
// matters, so they are ranks.

#include <algorithm>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "market/market.h"

namespace standoff::plan {

using SiteId = std::uint32_t;
using Sites = std::vector<SiteId>;

/// A site's place in one customer's order: lower is nearer, and equal is a tie, which the leader
/// wins. Ranks need not be consecutive, and are below `kTodayRank`.
using Rank = std::uint32_t;
/// The rank of the outlet that a customer uses today.
inline constexpr Rank kTodayRank = std::numeric_limits<Rank>::max() - 1;
/// The leader's rank for a customer who is not its own.
inline constexpr Rank kNoRank = kTodayRank + 1;

/// A customer who would leave today's outlet for some site, and the rank that it gives that site.
struct Reach {
  std::uint32_t customer = 0;
  Rank rank = 0;
};

/// What a `Game` is made from. Sites are numbered once, for both firms.
struct GameLists {
  /// For each customer.
  std::vector<Mass> mass;
  /// For each customer, 1 if it is the leader's today.
  std::vector<std::uint8_t> is_own;
  /// For each site, in any order, each customer at most once.
  std::vector<std::vector<Reach>> reach;
  /// Where each firm may open, given the existing outlets. Rising.
  Sites leader_sites;
  Sites follower_sites;
  /// For each site, where the follower may not open once the leader has opened there. Rising. The
  /// whole list may be empty, for no such rule.
  std::vector<Sites> bars;
  /// For each site, the other sites that one firm may not open together with it. Symmetric and
  /// rising. The whole list may be empty.
  std::vector<Sites> conflicts;
};

/// A site in a customer's order.
struct Choice {
  SiteId site = 0;
  Rank rank = 0;
};

/// The lists, indexed both ways for the searches. Immutable, so threads may share it.
class Game {
 public:
  explicit Game(GameLists lists);

  [[nodiscard]] std::size_t customers() const { return lists_.mass.size(); }
  [[nodiscard]] std::size_t sites() const { return lists_.reach.size(); }
  [[nodiscard]] std::size_t pairs() const { return choices_.size(); }
  [[nodiscard]] Mass mass(std::uint32_t customer) const { return lists_.mass[customer]; }
  [[nodiscard]] bool is_own(std::uint32_t customer) const { return lists_.is_own[customer] != 0; }
  /// The leader's mass before anyone opens.
  [[nodiscard]] Mass today() const { return today_; }
  [[nodiscard]] Mass total() const { return total_; }

  [[nodiscard]] std::span<const Reach> reach(SiteId site) const { return lists_.reach[site]; }
  /// The sites that reach a customer, nearest first.
  [[nodiscard]] std::span<const Choice> choices(std::uint32_t customer) const {
    return {choices_.data() + first_choice_[customer],
            choices_.data() + first_choice_[customer + 1]};
  }

  [[nodiscard]] const Sites& leader_sites() const { return lists_.leader_sites; }
  [[nodiscard]] const Sites& follower_sites() const { return lists_.follower_sites; }
  [[nodiscard]] const Sites& bars(SiteId site) const { return lists_.bars[site]; }
  [[nodiscard]] bool has_bars() const { return has_bars_; }
  /// The leader's sites that bar this one.
  [[nodiscard]] const Sites& barred_by(SiteId site) const { return barred_by_[site]; }
  [[nodiscard]] const Sites& conflicts(SiteId site) const { return lists_.conflicts[site]; }
  [[nodiscard]] bool conflict(SiteId a, SiteId b) const {
    return std::ranges::binary_search(conflicts(a), b);
  }

  /// The mass that a site reaches of the leader's customers today, and of all the others.
  [[nodiscard]] Mass own_reach(SiteId site) const { return own_reach_[site]; }
  [[nodiscard]] Mass other_reach(SiteId site) const { return other_reach_[site]; }

 private:
  GameLists lists_;
  std::vector<Choice> choices_;
  std::vector<std::size_t> first_choice_;
  std::vector<Sites> barred_by_;
  std::vector<Mass> own_reach_;
  std::vector<Mass> other_reach_;
  Mass today_ = 0;
  Mass total_ = 0;
  bool has_bars_ = false;
};

/// The leader's fixed sites, which need not be sites of the game, by what they do to it.
struct Fixed {
  /// The customers that they reach, each with the rank of the nearest site of the game that is no
  /// nearer than they are, or `kTodayRank` if there is none. A customer may appear several times.
  std::vector<Reach> reach;
  /// Where the follower may no longer open, and where the leader may not.
  Sites bars;
  Sites conflicts;
};

}  // namespace standoff::plan
