// The searches in ranks, against enumeration, on games that no geometry restricts.

#include "plan/search.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <algorithm>
#include <bit>
#include <random>

#include "plan/descent.h"

namespace standoff::plan {
namespace {

/// A set of sites, one bit each.
using Mask = std::uint32_t;

Mask mask_of(const Sites& sites) {
  Mask mask = 0;
  for (const SiteId site : sites) mask |= Mask{1} << site;
  return mask;
}

GameLists random_game(std::uint64_t seed, std::uint32_t sites, std::uint32_t customers) {
  std::mt19937_64 random(seed);
  // One size of mass for each width of the table's numbers, and one that nearly fills the widest.
  const Mass heaviest =
      std::array<Mass, 4>{3, 100'000, Mass{1} << 40, INT64_MAX / customers}[seed % 4];
  GameLists lists;
  lists.reach.resize(sites);
  lists.bars.resize(sites);
  lists.conflicts.resize(sites);
  const std::uint64_t sparseness = 1 + random() % 5;
  const std::uint64_t ranks = 2 + random() % 20;
  for (std::uint32_t customer = 0; customer < customers; ++customer) {
    lists.mass.push_back(heaviest -
                         static_cast<Mass>(random() % heaviest) / (seed % 8 == 7 ? heaviest : 1));
    lists.is_own.push_back(seed % 3 > 0 && random() % 3 == 0 ? 1 : 0);
    for (std::vector<Reach>& reach : lists.reach) {
      if (random() % sparseness == 0)
        reach.push_back({customer, static_cast<Rank>(random() % ranks)});
    }
  }
  const bool has_bars = random() % 2 == 0;
  const bool has_conflicts = random() % 3 == 0;
  for (SiteId site = 0; site < sites; ++site) {
    if (random() % 8 > 0) lists.leader_sites.push_back(site);
    if (random() % 8 > 0) lists.follower_sites.push_back(site);
    for (SiteId other = 0; other < sites; ++other) {
      if (has_bars && random() % 10 == 0) lists.bars[site].push_back(other);
      if (has_conflicts && other < site && random() % 6 == 0) {
        lists.conflicts[site].push_back(other);
        lists.conflicts[other].push_back(site);
      }
    }
  }
  return lists;
}

class Enumeration {
 public:
  explicit Enumeration(const GameLists& lists) : lists_(lists) {}

  [[nodiscard]] std::vector<Mask> choices(const Sites& sites, int count) const {
    std::vector<Mask> all = {0};
    for (const SiteId site : sites) {
      const Mask conflicts = mask_of(lists_.conflicts[site]);
      for (std::size_t k = all.size(); k-- > 0;) {
        if (std::popcount(all[k]) < count && (all[k] & conflicts) == 0)
          all.push_back(all[k] | Mask{1} << site);
      }
    }
    return all;
  }

  /// The least that any of `replies` leaves, or something up to `enough`.
  [[nodiscard]] Mass guarantee(Mask plan, const std::vector<Mask>& replies,
                               Mass enough = -1) const {
    std::vector<Rank> lead;
    for (const std::uint8_t is_own : lists_.is_own)
      lead.push_back(is_own != 0 ? kTodayRank : kNoRank);
    Mask barred = 0;
    for (; plan != 0; plan &= plan - 1) {
      barred |= mask_of(lists_.bars[std::countr_zero(plan)]);
      for (const auto [i, rank] : lists_.reach[std::countr_zero(plan)])
        lead[i] = std::min(lead[i], rank);
    }
    std::vector<Mask> takers(lead.size());
    for (SiteId site = 0; site < lists_.reach.size(); ++site) {
      for (const auto [i, rank] : lists_.reach[site])
        takers[i] |= rank < lead[i] ? Mask{1} << site : 0;
    }
    Mass least = INT64_MAX;
    for (const Mask reply : replies) {
      if ((reply & barred) != 0) continue;
      Mass kept = 0;
      for (std::size_t i = 0; i < lead.size(); ++i) {
        kept += lead[i] != kNoRank && (takers[i] & reply) == 0 ? lists_.mass[i] : 0;
      }
      least = std::min(least, kept);
      if (least <= enough) break;
    }
    return least;
  }

 private:
  const GameLists& lists_;
};

/// The best guarantee above `to_beat`, with the search put off and taken up as often as it can be.
Mass descend_in_pieces(const Game& game, const PlanGoal& goal, Mass to_beat, Watch& watch) {
  Descent descent(game, goal, watch);
  std::vector<Branch> open = {
      {{}, game.leader_sites(), game.total(), std::make_shared<std::vector<Sites>>()}};
  while (!open.empty()) {
    const Findings found = descent.search(open.back(), to_beat, 0);
    open.pop_back();
    open.insert(open.end(), found.rest.begin(), found.rest.end());
    if (found.plan) to_beat = found.plan->reply.guarantee;
  }
  return to_beat;
}

/// No mixture may cut off the best plan.
void check_mixture(const Game& game, const PlanGoal& goal, const Plan& best,
                   const std::vector<Mask>& replies, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Pool pool(game.sites());
  Lanes lanes = Lanes{1} << pool.add(best.reply.sites);
  for (int k = 0; k < 20; ++k) {
    Sites reply;
    each_lane(replies[random() % replies.size()], [&](int site) { reply.push_back(site); });
    lanes |= Lanes{1} << pool.add(reply);
  }
  NearestChoice choice(game, {});
  const auto table = GainTable::make(game.total());
  choice.start(*table, game.leader_sites());
  choice.fill(*table, pool, lanes);
  Mixture mixture;
  for (int call = 0; call < 3; ++call) {
    const Mixture::Finding finding = mixture.bound(
        game, *table, choice.savings(*table, pool, lanes), lanes, goal.open, best.bound);
    EXPECT_GE(finding.bound, best.bound);
    for (const std::uint32_t row : finding.hopeless) {
      EXPECT_EQ(std::ranges::count(best.sites, table->sites()[row - 1]), 0);
    }
  }
}

void check_plans(std::uint64_t first_seed, std::uint64_t seeds) {
  Work work;
  Watch watch(work, INFINITY);
  Watch expired(work, 0);
  for (std::uint64_t seed = first_seed; seed < first_seed + seeds && !::testing::Test::HasFailure();
       ++seed) {
    SCOPED_TRACE(seed);
    const GameLists lists = random_game(seed, 16, 40);
    const Enumeration all(lists);
    const PlanGoal goal = {.open = 1 + static_cast<int>(seed % 7),
                           .rival_opens = static_cast<int>(seed % 5)};
    const std::vector<Mask> replies = all.choices(lists.follower_sites, goal.rival_opens);
    const std::vector<Mask> plans = all.choices(lists.leader_sites, goal.open);
    Mass best = 0;
    for (const Mask plan : plans) best = std::max(best, all.guarantee(plan, replies, best));

    const Game game(lists);
    const Plan found = search_plan(game, goal, watch);
    EXPECT_EQ(std::ranges::count(plans, mask_of(found.sites)), 1);
    EXPECT_EQ(all.guarantee(mask_of(found.sites), replies), best);
    EXPECT_EQ(found.reply.guarantee, best);
    EXPECT_EQ(found.bound, best);

    const Plan hasty = search_plan(game, goal, expired);
    EXPECT_LE(hasty.reply.guarantee, all.guarantee(mask_of(hasty.sites), replies));
    EXPECT_GE(hasty.bound, best);

    // A good start would hide a bound that is too low, so this has none, and no room to spare.
    EXPECT_EQ(descend_in_pieces(game, goal, best - 1, watch), best);
    if (!found.sites.empty()) check_mixture(game, goal, found, replies, seed);
  }
}

TEST(PlanSearch, AgreesWithEnumeration) { check_plans(0, 210); }

TEST(PlanSearch, AgreesWithEnumerationOnEveryInstructionSet) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check_plans(1000, 12);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(ReplySearch, AgreesWithEnumeration) {
  Work work;
  Watch watch(work, INFINITY);
  for (std::uint64_t seed = 0; seed < 80 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    GameLists lists = random_game(seed, 26, 90);
    std::ranges::fill(lists.is_own, 1);
    for (std::vector<Reach>& reach : lists.reach) {
      std::erase_if(reach, [&](const Reach& reached) { return reached.rank % 2 == 1; });
    }
    const Enumeration all(lists);
    const int count = 2 + static_cast<int>(seed % 5) % 4;
    const std::vector<Mask> replies = all.choices(lists.follower_sites, count);
    const Reply reply = best_reply(Game(lists), {}, {}, count, watch);
    EXPECT_EQ(reply.guarantee, all.guarantee(0, replies));
    EXPECT_EQ(reply.kept, reply.guarantee);
    EXPECT_EQ(all.guarantee(0, {mask_of(reply.sites)}), reply.kept);
    EXPECT_EQ(std::ranges::count(replies, mask_of(reply.sites)), 1);
  }
}

}  // namespace
}  // namespace standoff::plan
