#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <nlohmann/json.hpp>

#include "plan/brute_force.h"
#include "support/cases.h"

namespace standoff::testing {
namespace {

using Places = std::vector<Place>;

Weight whole(std::int64_t units) { return {units, 0}; }

Places places_of(const PlanSide& side) {
  Places places;
  for (const PlanSite& site : side.sites) places.push_back({Point{site.x, site.y}, site.key});
  return places;
}

Places without(Places places, std::size_t k) {
  places.erase(places.begin() + static_cast<std::ptrdiff_t>(k));
  return places;
}

void expect_fully_verified(const PlanSample& market, const PlanResult& result) {
  EXPECT_EQ(result.status, PlanStatus::kOptimal);
  const Verdict verdict = market.check(result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason;
  EXPECT_EQ(verdict.unchecked, std::vector<std::string>());
}

TEST(Plan, SolvesTheKnownCases) {
  std::ifstream in(bundled("plan.jsonl"));
  int cases = 0;
  for (std::string line; std::getline(in, line); ++cases) {
    SCOPED_TRACE(line);
    const nlohmann::json json = nlohmann::json::parse(line);
    const auto places = [&](const char* key) {
      Places list;
      for (const auto& row : json.at(key)) list.push_back({Point{row[0], row[1]}});
      return list;
    };
    PlanSample market;
    for (const auto& row : json.at("customers")) market.sample.add(row[0], row[1], row[2]);
    market.sample.min_distance = json.at("min_distance");
    market.own = places("own");
    market.rivals = places("rivals");
    market.sites = places("sites");
    market.spacing = json.at("spacing");
    if (!json.at("max_travel").is_null()) market.limit = json.at("max_travel");
    market.open = json.at("open");
    market.rival_opens = json.at("rival_opens");
    const PlanResult result = market.solve();
    EXPECT_EQ(result.today, whole(json.at("today")));
    EXPECT_EQ(result.guarantee, whole(json.at("guarantee")));
    expect_fully_verified(market, result);
  }
  EXPECT_EQ(cases, 300);
}

TEST(Plan, AgreesWithBruteForceUnderEveryRuleAndOpensNoUselessSite) {
  for (std::uint64_t seed = 0; seed < 1500 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const PlanSample market = random_small_market(seed);
    const BruteForce brute(market);
    const PlanResult result = market.solve();
    const std::int64_t best = brute.best();
    const Places plan = places_of(result.leader);
    const Places reply = places_of(result.follower);
    EXPECT_EQ(result.guarantee, whole(best));
    EXPECT_EQ(result.today, whole(brute.kept({}, {})));
    EXPECT_EQ(result.without_plan, whole(brute.guarantee({})));
    EXPECT_EQ(result.before_reply, whole(brute.kept(plan, {})));
    EXPECT_EQ(brute.guarantee(plan), best);
    EXPECT_EQ(brute.kept(plan, reply), best);
    for (std::size_t k = market.fixed.size(); k < plan.size(); ++k) {
      EXPECT_LT(brute.guarantee(without(plan, k)), best);
    }
    for (std::size_t k = 0; k < reply.size(); ++k)
      EXPECT_GT(brute.kept(plan, without(reply, k)), best);
    expect_fully_verified(market, result);
  }
}

TEST(Plan, KeepsItsTiesWhenTheMarketIsScaledAndMoved) {
  // Tenths are inexact as doubles, and the others strain the filters on rounding.
  const std::array<std::pair<int, double>, 4> frames = {{{-1, 0}, {-3, 4e14}, {-40, 0}, {60, 7}}};
  for (std::uint64_t seed = 0; seed < 400 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    PlanSample market = random_small_market(seed);
    if (market.places > 0) continue;
    const PlanResult plain = market.solve();
    const auto scale = [frame = frames[seed % frames.size()]](double& value, bool is_position) {
      const auto units = static_cast<std::int64_t>(value + (is_position ? frame.second : 0));
      value = Weight{units, frame.first}.value();
    };
    const auto move = [&](Point& point) {
      scale(point.x, true);
      scale(point.y, true);
    };
    for (auto* column : {&market.sample.x, &market.sample.y}) {
      for (double& value : *column) scale(value, true);
    }
    for (double* length : {&market.sample.min_distance, &market.spacing, &market.avoid_distance}) {
      scale(*length, false);
    }
    if (market.limit) scale(*market.limit, false);
    for (Places* list : {&market.own, &market.rivals, &market.fixed, &market.sites.value(),
                         market.rival_sites ? &*market.rival_sites : nullptr}) {
      for (std::size_t k = 0; list != nullptr && k < list->size(); ++k) move((*list)[k].at.value());
    }
    std::ranges::for_each(market.avoid_points, move);
    for (Polygon& box : market.avoid_polygons) std::ranges::for_each(box.rings[0], move);
    for (std::size_t k = 0; market.within && k < market.within->size(); ++k) {
      std::ranges::for_each((*market.within)[k].rings[0], move);
    }
    const PlanResult moved = market.solve();
    EXPECT_EQ(moved.guarantee, plain.guarantee);
    EXPECT_EQ(moved.outlet_after, plain.outlet_after);
  }
}

TEST(Plan, TellsApartCostsThatShareADouble) {
  PlanSample market;
  market.sample.weights = {1, 2};
  market.places = 2;
  market.costs = {
      {0, 0, {100'000'000'000'000'001, -18}}, {0, 1, {1, -1}}, {1, 0, {30, -2}}, {1, 1, {3, -1}}};
  market.own = {{.key = 0}};
  market.open = 0;
  EXPECT_EQ(market.solve().guarantee, whole(2));
  market.limit = 0.1;
  EXPECT_EQ(market.solve().today, whole(0));
  market.limit = 0.3;
  EXPECT_EQ(market.solve().today, whole(3));
}

TEST(Plan, OpensASiteThatWinsNobodyIfItKeepsTheRivalOut) {
  PlanSample market;
  market.sample = Sample({{0, 0, 5}}, 2);
  market.own = {{Point{-3, 0}}};
  market.sites = {{Point{3, 0}}};
  market.rival_sites = {{Point{2, 0}}};
  const PlanResult result = market.solve();
  EXPECT_EQ(result.without_plan, whole(0));
  EXPECT_EQ(result.guarantee, whole(5));
  ASSERT_EQ(result.leader.sites.size(), 1);
  EXPECT_EQ(result.leader.sites[0].weight, whole(0));
}

TEST(Plan, OpensNothingWhereNoSiteIsAllowed) {
  PlanSample market;
  market.sample = Sample({{0, 0, 5}}, 10);
  market.rivals = {{Point{3, 0}}};
  market.sites = {{Point{0, 0}}};
  const PlanResult result = market.solve();
  EXPECT_EQ(result.leader.allowed_sites, 0);
  EXPECT_TRUE(result.leader.sites.empty());
  expect_fully_verified(market, result);
}

PlanSample middling_market() {
  PlanSample market = shaped_plan_market("grid", 400, 90, 4);
  market.open = 7;
  market.rival_opens = 5;
  return market;
}

TEST(Plan, IsTheSameOnAnyNumberOfThreads) {
  const PlanSample market = middling_market();
  const PlanResult one = market.solve(1);
  const PlanResult all = market.solve(0);
  EXPECT_GT(one.counts.at("plan_rounds"), 2);
  EXPECT_EQ(one.counts, all.counts);
  EXPECT_EQ(one.outlet_after, all.outlet_after);
}

TEST(Plan, EndsEarlyWithATrueGuaranteeAndBound) {
  const PlanSample market = middling_market();
  std::vector<PlanProgress> seen;
  const PlanResult best =
      market.solve(0, {.progress = [&](const PlanProgress& now) { seen.push_back(now); }});
  ASSERT_GT(seen.size(), 2);
  for (const PlanProgress& now : seen) {
    EXPECT_LE(now.guarantee.value(), best.guarantee.value());
    EXPECT_GE(now.bound.value(), best.guarantee.value());
  }
  for (const PlanSearch& search :
       {PlanSearch{.time_limit = 0}, PlanSearch{.stop = [] { return true; }}}) {
    const PlanResult result = market.solve(0, search);
    EXPECT_EQ(result.status, PlanStatus::kTimeLimit);
    EXPECT_FALSE(result.leader.sites.empty());
    EXPECT_GE(result.bound.value(), best.guarantee.value());
    const Verdict verdict = market.check(result);
    EXPECT_TRUE(verdict.accepted) << verdict.reason;
  }
}

TEST(Plan, CanBeCancelledDuringTheSearch) {
  PlanSample market = shaped_plan_market("uniform", 400, 300, 0);
  market.open = market.rival_opens = 20;
  bool has_begun = false;
  const Options options = {.cancelled = [&] { return has_begun; }};
  const PlanSearch search = {.progress = [&](const PlanProgress&) { has_begun = true; }};
  EXPECT_THROW(std::ignore = best_plan(market.sample.customers(), market.problem(),
                                       market.openings(), options, search),
               Cancelled);
}

TEST(Planner, AnswersEachRequestAsAFreshCallDoes) {
  PlanSample market = middling_market();
  market.sample.min_distance = 0;
  Planner planner(market.sample.customers(), market.problem());
  for (int k = 0; k < 12; ++k) {
    market.fixed = {{Point{market.sample.x[31 * k] + 0.5 * (k % 2), market.sample.y[31 * k]}}};
    market.open = 1 + k % 2;
    market.rival_opens = k % 3;
    const PlanResult kept = planner.plan(market.openings());
    const PlanResult fresh = market.solve();
    EXPECT_EQ(kept.without_plan, fresh.without_plan);
    EXPECT_EQ(kept.outlet_after, fresh.outlet_after);
    expect_fully_verified(market, kept);
  }
}

std::string refusal_of(const PlanSample& market, const PlanSearch& search = {}) {
  try {
    std::ignore = market.solve(0, search);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Plan, NamesTheRuleAndTheOutletThatAFixedSiteBreaks) {
  PlanSample market;
  market.sample = Sample({{0, 0, 1}}, 2);
  market.own = {{Point{10, 0}}};
  market.rivals = {{Point{20, 0}}, {Point{30, 0}}};
  market.sites = Places();
  market.within = {{{{{-5, -5}, {90, -5}, {90, 5}, {-5, 5}}}}};
  market.avoid_points = {{40, 0}};
  market.avoid_polygons = {{{{{50, -4}, {60, -4}, {55, 4}}}}};
  market.spacing = market.avoid_distance = 1.5;
  market.open = 2;
  const std::map<double, std::string> faults = {{1, "spacing from fixed site 1"},
                                                {11, "spacing from own outlet 1"},
                                                {31, "minimal distance from rival outlet 2"},
                                                {41, "point 1 of those to avoid"},
                                                {55, "polygon 1 of those to avoid"},
                                                {91, "outside the allowed zone"}};
  for (const auto& [x, fault] : faults) {
    market.fixed = {{Point{0, 0}}, {Point{x, 0}}};
    EXPECT_THROW(std::ignore = market.solve(), BrokenRule);
    EXPECT_TRUE(refusal_of(market).starts_with("fixed site 2 "));
    EXPECT_NE(refusal_of(market).find(fault), std::string::npos) << refusal_of(market);
  }
  market.fixed = {{Point{0, 0}}, {Point{32, 0}}};
  EXPECT_EQ(refusal_of(market), "accepted");
}

TEST(Plan, RefusesUnusableQuestions) {
  PlanSample usable;
  usable.sample.weights = {1, 1};
  usable.places = 2;
  usable.costs = {{0, 0, {1, 0}}, {1, 1, {2, 0}}};
  ASSERT_EQ(refusal_of(usable), "accepted");
  EXPECT_NE(refusal_of(usable, {.time_limit = -1}).find("time limit"), std::string::npos);
  const std::map<std::string, std::function<void(PlanSample&)>> faults = {
      {"from 0 to 100", [](PlanSample& m) { m.open = kMaxOpen + 1; }},
      {"the rival is to open -1", [](PlanSample& m) { m.rival_opens = -1; }},
      {"2 sites are fixed",
       [](PlanSample& m) {
         m.fixed = {{.key = 0}, {.key = 1}};
       }},
      {"customer 2 to place 2 is -2", [](PlanSample& m) { m.costs[1].value.units = -2; }},
      {"given twice", [](PlanSample& m) { m.costs.push_back(m.costs[0]); }},
      {"outside the table", [](PlanSample& m) { m.costs[0].customer = 2; }},
      {"own outlet 1 is not in the table", [](PlanSample& m) { m.own = {{.key = 2}}; }},
      {"need positions", [](PlanSample& m) { m.spacing = 1; }},
      {"the spacing is nan", [](PlanSample& m) { m.spacing = NAN; }},
      {"the travel limit is -1", [](PlanSample& m) { m.limit = -1; }}};
  for (const auto& [words, spoil] : faults) {
    PlanSample market = usable;
    spoil(market);
    EXPECT_NE(refusal_of(market).find(words), std::string::npos) << refusal_of(market);
  }
}

TEST(Plan, RefusesTooManyPairsBeforeListingThem) {
  PlanSample market = shaped_plan_market("uniform", 20'000, 20'000, 0);
  market.sample.min_distance = 0;
  EXPECT_NE(refusal_of(market).find("set a travel limit"), std::string::npos);
}

TEST(PlanOnRealData, FindsThePublishedOptima) {
  if (!exists(shared("data/games"))) GTEST_SKIP() << shared("data/games") << " is absent";
  // The library gives 47 for the last. Enumerating all replies to s36, s58, s73, s81 and s92 shows
  // that they keep 48, and 47 only if ties go to the follower.
  const std::array optima = {47, 48, 45, 47, 47, 47, 47, 48, 48};
  for (int k = 0; k < std::ssize(optima); ++k) {
    PlanSample game = euclidean_game(100 * k + 111);
    game.open = game.rival_opens = 5;
    const PlanResult result = game.solve();
    EXPECT_EQ(result.status, PlanStatus::kOptimal);
    EXPECT_EQ(result.guarantee, whole(optima[k]));
  }
}

TEST(PlanOnRealData, FindsSanFranciscosTwoAnswers) {
  if (!exists(shared("data/costs"))) GTEST_SKIP() << shared("data/costs") << " is absent";
  PlanSample market;
  std::map<std::string, std::uint32_t> customers;
  std::map<std::string, std::uint32_t> stores;
  for (const auto& row : read_rows(shared("data/costs/san_francisco_distances.csv"))) {
    const auto [customer, is_new] = customers.try_emplace(row[2], customers.size());
    if (is_new) market.sample.weights.push_back(std::stod(row[3]));
    const std::uint32_t store = stores.try_emplace(row[1], stores.size()).first->second;
    market.costs.push_back({customer->second, store, Weight::parse(row[0]).value()});
  }
  market.places = stores.size();
  const PlanResult duel = market.solve();
  expect_fully_verified(market, duel);
  EXPECT_EQ(duel.guarantee, whole(462'593));
  EXPECT_EQ(duel.leader.sites.at(0).key, stores.at("Store_14"));
  EXPECT_EQ(duel.follower.sites.at(0).key, stores.at("Store_5"));

  market.open = 4;
  market.rival_opens = 0;
  market.limit = 5000;
  const PlanResult covering = market.solve();
  expect_fully_verified(market, covering);
  EXPECT_EQ(covering.guarantee, whole(875'247));
}

TEST(PlanOnRealData, PlansThreePharmaciesInCookCounty) {
  if (!exists(shared("data/markets"))) GTEST_SKIP() << shared("data/markets") << " is absent";
  PlanSample market = cook_county("CVS", "Walgreens");
  market.sample.min_distance = 250;
  market.limit = 2000;
  market.open = market.rival_opens = 3;
  const PlanResult result = market.solve();
  EXPECT_EQ(result.status, PlanStatus::kOptimal);
  // Another projection gives 533,098 and 618,726.
  EXPECT_NEAR(result.today.value(), 533'098, 5000);
  EXPECT_NEAR(result.guarantee.value(), 618'726, 5000);
  const Verdict verdict = market.check(result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason;
  ASSERT_EQ(verdict.unchecked.size(), 1);
  EXPECT_TRUE(verdict.unchecked[0].starts_with("That no plan guarantees more"));
}

}  // namespace
}  // namespace standoff::testing
