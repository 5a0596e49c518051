#include <gtest/gtest.h>

#include <functional>
#include <map>

#include "plan/brute_force.h"

namespace standoff::testing {
namespace {

/// A street. The leader opens at 11 and 20, and the follower takes the customer at 0.
PlanSample street() {
  PlanSample market;
  market.sample = Sample({{0, 0, 4}, {5, 0, 1}, {11, 0, 8}, {20, 0, 6}, {30, 0, 2}, {90, 0, 3}}, 1);
  market.own = {{Point{4, 0}}};
  market.rivals = {{Point{28, 0}}};
  market.sites = Place::list(std::vector<Point>{{0, 0}, {5, 0}, {11, 0}, {20, 0}, {28.5, 0}});
  market.limit = 8;
  market.open = 2;
  return market;
}

void expect_rejected(const Verdict& verdict, const std::string& words) {
  EXPECT_FALSE(verdict.accepted) << words;
  EXPECT_NE(verdict.reason.find(words), std::string::npos) << words << " / " << verdict.reason;
}

TEST(VerifyPlan, AcceptsAPlanWorkedOutByHand) {
  const PlanResult result = street().solve();
  EXPECT_EQ(result.today.text(), "13");
  EXPECT_EQ(result.without_plan.text(), "4");
  EXPECT_EQ(result.before_reply.text(), "19");
  EXPECT_EQ(result.guarantee.text(), "15");
  ASSERT_EQ(result.leader.sites.size(), 2);
  EXPECT_EQ(result.leader.sites[0].from_own.text(), "8");
  EXPECT_EQ(result.leader.sites[1].from_rivals.text(), "6");
  EXPECT_EQ(result.follower.weight.text(), "4");
  EXPECT_EQ(result.outlet_today, (std::vector{0, 0, 0, 1, 1, kUnserved}));
  EXPECT_EQ(result.outlet_after, (std::vector{4, 0, 2, 3, 1, kUnserved}));
  EXPECT_TRUE(street().check(result).accepted);
}

TEST(VerifyPlan, RejectsEachWrongFigure) {
  const PlanSample market = street();
  const PlanResult right = market.solve();
  const std::map<std::string, std::function<void(PlanResult&)>> faults = {
      {"customers who weigh", [](PlanResult& r) { ++r.customers; }},
      {"weight today", [](PlanResult& r) { ++r.today.units; }},
      {"before the reply", [](PlanResult& r) { ++r.before_reply.units; }},
      {"without a plan", [](PlanResult& r) { --r.without_plan.units; }},
      {"listed reply leaves less", [](PlanResult& r) { ++r.guarantee.units; }},
      {"bound is less", [](PlanResult& r) { --r.bound.units; }},
      {"status is optimal", [](PlanResult& r) { ++r.bound.units; }},
      {"the leader is said", [](PlanResult& r) { ++r.leader.weight.units; }},
      {"the follower is said", [](PlanResult& r) { ++r.follower.weight.units; }},
      {"follower's new site 1 is said", [](PlanResult& r) { ++r.follower.sites[0].weight.units; }},
      {"from_own", [](PlanResult& r) { ++r.leader.sites[0].from_own.units; }},
      {"from_rivals", [](PlanResult& r) { ++r.leader.sites[0].from_rivals.units; }},
      {"from_unserved", [](PlanResult& r) { ++r.leader.sites[0].from_unserved.units; }},
      {"not the listed site", [](PlanResult& r) { r.leader.sites[0].x = 12; }},
      {"may open only 2", [](PlanResult& r) { r.leader.sites.push_back(r.follower.sites[0]); }},
      {"minimal distance from the leader's new site 1",
       [](PlanResult& r) { r.follower.sites[0] = r.leader.sites[0]; }},
      {"minimal distance from an outlet", [](PlanResult& r) { r.min_distance = 9; }},
      {"outlets after the reply", [](PlanResult& r) { r.outlet_after[1] = 1; }},
      {"said to be allowed", [](PlanResult& r) { r.leader.allowed_sites = 5; }},
      {"there is a proof", [](PlanResult& r) { r.proof = Proof(); }}};
  for (const auto& [words, spoil] : faults) {
    PlanResult result = right;
    spoil(result);
    expect_rejected(market.check(result), words);
  }
}

TEST(VerifyPlan, RejectsTheAnswerToAnEasierOrAHarderQuestion) {
  int weak_replies = 0;
  int weak_plans = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    PlanSample market = random_small_market(seed);
    const PlanResult result = market.solve();
    ++market.open;
    if (market.solve().guarantee != result.guarantee) {
      expect_rejected(market.check(result), "some plan guarantees more");
      ++weak_plans;
    }
    --market.open;
    ++market.rival_opens;
    if (market.solve().guarantee != result.guarantee) {
      expect_rejected(market.check(result), "some reply leaves");
      ++weak_replies;
    }
  }
  EXPECT_GT(std::min(weak_replies, weak_plans), 10);
}

TEST(Shares, GiveTiesToTheFirstOutletAndLeaveFarCustomersUnserved) {
  const Sample sample = {{0, 0, 1}, {0.2, 0, 3}, {0.7, 0, 2}, {5, 0, 4}};
  const std::vector<Place> outlets = Place::list(std::vector<Point>{{0.3, 0}, {0.1, 0}, {0.1, 0}});
  const Travel travel = {.limit = 0.4};
  const SharesResult right = market_shares(sample.customers(), outlets, travel);
  EXPECT_EQ(right.outlet_today, (std::vector{1, 0, 0, kUnserved}));
  EXPECT_EQ(right.outlets[0].weight.text(), "5");
  EXPECT_EQ(right.outlets[0].share, 0.5);
  EXPECT_DOUBLE_EQ(right.outlets[0].mean_travel.value_or(0), 0.22);
  EXPECT_FALSE(right.outlets[2].mean_travel);
  EXPECT_EQ(right.unserved.text(), "4");
  EXPECT_TRUE(verify(sample.customers(), outlets, travel, right).accepted);

  const std::map<std::string, std::function<void(SharesResult&)>> faults = {
      {"in place 2 is said", [](SharesResult& r) { std::swap(r.outlets[1], r.outlets[2]); }},
      {"mean travel", [](SharesResult& r) { r.outlets[0].mean_travel = 0.2201; }},
      {"unserved weight", [](SharesResult& r) { ++r.unserved.units; }},
      {"for 2 outlets", [](SharesResult& r) { r.outlets.pop_back(); }}};
  for (const auto& [words, spoil] : faults) {
    SharesResult result = right;
    spoil(result);
    expect_rejected(verify(sample.customers(), outlets, travel, result), words);
  }
}

TEST(Shares, AgreeWithAPlainPassOverManyOutlets) {
  for (const std::string_view shape : {"grid", "clustered", "line", "repeats"}) {
    const PlanSample market = shaped_plan_market(shape, 3000, 200, 0);
    for (const Travel& travel : {Travel(), Travel{.limit = market.sample.min_distance}}) {
      const SharesResult result =
          market_shares(market.sample.customers(), market.sites.value(), travel);
      const Verdict verdict =
          verify(market.sample.customers(), market.sites.value(), travel, result);
      EXPECT_TRUE(verdict.accepted) << shape << ": " << verdict.reason;
    }
  }
}

}  // namespace
}  // namespace standoff::testing
