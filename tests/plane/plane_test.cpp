#include <fmt/format.h>
#include <gtest/gtest.h>

#include "enumeration.h"
#include "questions.h"
#include "standoff/chain.h"
#include "standoff/standoff.h"

namespace standoff::testing::anywhere {
namespace {

/// A stress run sets this to a multiple of the usual number of seeds.
std::uint64_t seeds(std::uint64_t usual) {
  const char* factor = std::getenv("STANDOFF_SEEDS");
  return usual * (factor != nullptr ? std::stoull(factor) : 1);
}

TEST(PlanAnywhere, NoEnumeratedReplyBreaksAGuaranteeAndMostMeetIt) {
  int tried = 0;
  int met = 0;
  for (std::uint64_t seed = 0; seed < seeds(240); ++seed) {
    Dice dice(seed);
    const Question question = dice.question(14);
    const std::vector<Point> plan = dice.points(1 + dice.below(3));
    const int replies = 1 + dice.below(question.spacing > 0 ? 2 : 3);
    const std::optional<PlanResult> result = question.at(plan, replies);
    if (!result) continue;
    const double kept = Enumeration(question, plan).kept(replies);
    EXPECT_LE(result->guarantee.value(), kept) << "seed " << seed << question.text();
    if (question.spacing == 0) {
      EXPECT_EQ(result->status, PlanStatus::kOptimal) << "seed " << seed << question.text();
    }
    ++tried;
    met += result->guarantee.value() == kept ? 1 : 0;
  }
  EXPECT_GT(tried, 100);
  EXPECT_GT(met, 0.9 * tried);
}

/// Returns whether the plan was proven best.
bool check_against_samples(std::uint64_t seed, int open, int replies, int most_customers) {
  Dice dice(seed);
  const Question question = dice.question(most_customers);
  SCOPED_TRACE(fmt::format("seed {}, P = {}, N = {}: {}", seed, open, replies, question.text()));
  // The claims must hold wherever the search is stopped.
  const PlanResult result = question.plan(open, replies, {}, {.time_limit = 0.25});
  const std::vector<Point> sites = points_of(result.leader);
  if (std::ranges::none_of(result.leader.sites, &Site::rounded) && seed % 2 == 1) {
    EXPECT_LE(result.guarantee.value(), Enumeration(question, sites).kept(replies));
  }
  for (int k = 0; k < 24; ++k) {
    std::vector<Point> plan = dice.points(open, k % 2 == 0 ? 2 : 1024);
    if (k % 3 == 0 && !sites.empty()) {
      plan.assign(sites.begin(), sites.end());
      plan[dice.below(plan.size())] = dice.points(1, 4)[0];
    }
    if (const std::optional<PlanResult> other = question.at(plan, replies)) {
      EXPECT_LE(other->guarantee.value(), result.bound.value());
    }
  }
  return result.status == PlanStatus::kOptimal;
}

TEST(PlanAnywhere, NoSampledSiteBeatsABound) {
  for (std::uint64_t seed = 0; seed < seeds(48); ++seed)
    check_against_samples(seed, 1, seed / 2 % 3, 10);
}

TEST(PlanAnywhere, NoSampledPlanBeatsABound) {
  for (std::uint64_t seed = 0; seed < seeds(16); ++seed) {
    check_against_samples(1000 + seed, 2 + seed / 8 % 2, seed / 2 % 3, 8);
  }
}

TEST(PlanAnywhere, OneSiteAmongOutletsIsProvenInGeneralPosition) {
  for (std::uint64_t seed = 1; seed < seeds(40); seed += 2) {
    Dice dice(seed);
    Question question;
    for (const auto& [x, y] : dice.points(25)) question.sample.add(x, y, 1 + dice.below(100));
    question.sample.min_distance = dice.below(3) / 4.0;
    question.own = dice.points(2);
    question.rivals = dice.points(3);
    EXPECT_EQ(question.plan(1, 1 + dice.below(2)).status, PlanStatus::kOptimal) << "seed " << seed;
  }
}

TEST(PlanAnywhere, OneSiteEachWithNoOutletsIsSolve) {
  for (std::uint64_t seed = 0; seed < seeds(24); ++seed) {
    Dice dice(seed);
    Question question;
    for (const auto& [x, y] : dice.points(4 + dice.below(20)))
      question.sample.add(x, y, 1 + dice.below(9));
    const Options options = {.min_distance = question.sample.min_distance = dice.below(4) / 2.0};
    const Result solved = solve(question.sample.customers(), options);
    const PlanResult result = question.plan(1, 1);
    EXPECT_EQ(result.status, PlanStatus::kOptimal);
    EXPECT_EQ(result.guarantee, solved.leader.weight);
    EXPECT_EQ(result.proof.value_or(Proof{{{"none"}}}).directions,
              solved.proof.value_or(Proof{}).directions);

    Work work;
    const plan::Setting setting(question.sample.customers(), {}, options.min_distance, work);
    plan::Watch watch(work, INFINITY);
    const plan::Outcome general = plan::plane::Solver(setting, work).plan_by_regions({}, {}, watch);
    EXPECT_GT(work.counts().at("nodes"), 0);
    const double best = solved.leader.weight.value();
    EXPECT_LE(setting.market().weight(general.guarantee).value(), best) << "seed " << seed;
    EXPECT_GE(setting.market().weight(general.bound).value(), best) << "seed " << seed;
    if (seed % 2 == 1) {
      EXPECT_EQ(general.guarantee, general.bound) << "seed " << seed;
    }
  }
}

TEST(PlanAnywhere, OneReplyToNoPlanIsTheReplyToAChain) {
  for (std::uint64_t seed = 0; seed < seeds(60); ++seed) {
    Question question = {degenerate_market(seed, 30)};
    for (std::size_t k = 0; k <= seed % 3; ++k) {
      const std::size_t size = question.sample.x.size();
      question.own.push_back({question.sample.x[k % size], question.sample.y[(2 * k + 1) % size]});
    }
    const Options options = {.min_distance = question.sample.min_distance};
    const ChainResult chain =
        respond_to_chain(question.sample.customers(), {question.own}, options);
    const PlanResult result = question.plan(0, 1);
    EXPECT_EQ(result.follower.weight, chain.sites.at(0).weight) << question.text();
    EXPECT_EQ(result.status, PlanStatus::kOptimal) << question.text();
  }
}

TEST(PlanAnywhere, AShortlistIsJudgedExactlyAndNeverBeatsThePlane) {
  for (std::uint64_t seed = 1; seed < seeds(24); seed += 2) {
    Dice dice(seed);
    Question question = dice.question(10);
    question.spacing = 0;
    const int open = 1 + seed / 2 % 2;
    const PlanResult free = question.plan(open, 1);
    question.sites = dice.points(6);
    const PlanResult listed = question.plan(open, 1);
    EXPECT_EQ(listed.status, PlanStatus::kOptimal) << "seed " << seed;
    EXPECT_LE(listed.guarantee.value(), free.guarantee.value()) << "seed " << seed;
    double best = listed.without_plan.value();
    for (std::size_t a = 0; a < question.sites.size(); ++a) {
      for (std::size_t b = a; b < (open == 1 ? a + 1 : question.sites.size()); ++b) {
        const auto result = question.at({question.sites[a], question.sites[b]}, 1);
        if (result) best = std::max(best, result->guarantee.value());
      }
    }
    EXPECT_EQ(listed.guarantee.value(), best) << "seed " << seed;
  }
}

TEST(PlanAnywhere, AgainstAListedRivalItAgreesWithTheListedSearch) {
  for (std::uint64_t seed = 1; seed < seeds(32); seed += 2) {
    Dice dice(seed);
    Question question = dice.question(10);
    question.rival_sites = dice.points(8);
    const PlanResult free = question.plan(1, 2);
    EXPECT_EQ(free.status, PlanStatus::kOptimal) << "seed " << seed;
    question.sites = dice.points(60);
    std::ranges::copy(points_of(free.leader), std::back_inserter(question.sites));
    EXPECT_EQ(question.plan(1, 2).guarantee, free.guarantee) << "seed " << seed;
  }
}

TEST(PlanAnywhere, TheSpacingKeepsTheRivalFromSurroundingASite) {
  Question question = {{{{2, 0, 1}, {-2, 0, 2}}, 1}};
  EXPECT_EQ(question.plan(1, 2, {{0, 0}}).guarantee.value(), 0);
  question.spacing = 7.9;
  EXPECT_EQ(question.plan(1, 2, {{0, 0}}).leader.weight.value(), 0);
  question.spacing = 8.1;
  const PlanResult result = question.plan(1, 2, {{0, 0}});
  EXPECT_EQ(result.guarantee.value(), 1);
  EXPECT_EQ(result.status, PlanStatus::kOptimal);
}

TEST(PlanAnywhere, ASiteMayBeExactlyAsFarFromAnObstacleAsAsked) {
  Question question = {{{0, 0, 1}}};
  question.travel = 2;
  question.obstacles = {rectangle(-5, -5, 5, 1)};
  question.avoid_distance = 1;
  EXPECT_EQ(points_of(question.plan(1, 0).leader), (std::vector<Point>{{0, 2}}));
  question.avoid_distance = 1.0000001;
  const PlanResult result = question.plan(1, 0);
  EXPECT_EQ(result.bound.value(), 0);
  EXPECT_TRUE(result.leader.sites.empty());
}

TEST(PlanAnywhere, SitesHaveRoomAndFewDigits) {
  // Any site within 500 of both customers keeps them.
  Question question = {{{{1234.567, 7012.345, 3}, {1334.567, 6987.654, 2}}, 1000}};
  question.rivals = {{9000, 0}};
  question.travel = 2000;
  const std::vector<Point> sites = points_of(question.plan(1, 1).leader);
  ASSERT_EQ(sites.size(), 1);
  EXPECT_LT(apart(sites[0], {1285, 7000}), 350);
  EXPECT_EQ(std::fmod(sites[0].x, 100), 0);
  EXPECT_EQ(std::fmod(sites[0].y, 100), 0);
}

TEST(PlanAnywhere, ASiteThatNeedsMoreDecimalsThanAllowedLeavesAGap) {
  Question question = {{{{0.4, 0, 1}, {0.45, 0, 2}, {5, 0, 1}}, 0}};
  question.travel = 0.1;
  EXPECT_EQ(question.plan(1, 0).guarantee.value(), 3);
  question.decimals = 0;
  const PlanResult result = question.plan(1, 0);
  EXPECT_EQ(result.status, PlanStatus::kGap);
  EXPECT_EQ(result.bound.value(), 3);
  for (const Point& site : points_of(result.leader)) EXPECT_EQ(site.x, std::round(site.x));
}

TEST(PlanAnywhere, StopsAtOnceWithTrueFigures) {
  Dice dice(1);
  Question question;
  for (const auto& [x, y] : dice.points(12)) question.sample.add(x, y, 1 + dice.below(9));
  question.sample.min_distance = 0.5;
  question.own = dice.points(2);
  const PlanResult best = question.plan(2, 2);
  ASSERT_EQ(best.status, PlanStatus::kOptimal);
  for (const PlanSearch& search :
       {PlanSearch{.time_limit = 0}, PlanSearch{.stop = [] { return true; }}}) {
    const PlanResult result = question.plan(2, 2, {}, search);
    EXPECT_EQ(result.status, PlanStatus::kTimeLimit);
    EXPECT_LE(result.guarantee.value(), best.guarantee.value());
    EXPECT_GE(result.bound.value(), best.guarantee.value());
  }
  int reports = 0;
  const auto watch = [&](const PlanProgress& progress) {
    ++reports;
    EXPECT_LE(progress.guarantee.value(), best.guarantee.value());
    EXPECT_GE(progress.bound.value(), best.guarantee.value());
  };
  EXPECT_EQ(question.plan(2, 2, {}, {.progress = watch}).guarantee, best.guarantee);
  EXPECT_GT(reports, 0);
}

}  // namespace
}  // namespace standoff::testing::anywhere
