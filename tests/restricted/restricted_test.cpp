#include <algorithm>
#include <cmath>
#include <random>
#include <thread>

#include "standoff/planning.h"
#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

RestrictedResult verified(const Sample& sample, const Allowed& allowed) {
  RestrictedResult result =
      solve_restricted(sample.customers(), allowed, {.min_distance = sample.min_distance});
  const Verdict verdict = verify(sample.customers(), allowed, result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
  return result;
}

Ranking ranked(const Sample& sample, const std::vector<Point>& sites, int threads = 0) {
  Ranking result =
      rank(sample.customers(), sites, {.min_distance = sample.min_distance, .threads = threads});
  const Verdict verdict = verify(sample.customers(), result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
  return result;
}

/// Customers' positions and the corners of rectangles that they span, which are full of ties.
std::vector<Point> sites_in(const Sample& sample, std::size_t count, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::vector<Point> sites(count);
  for (Point& site : sites) {
    site = {sample.x[engine() % sample.x.size()], sample.y[engine() % sample.y.size()]};
  }
  return sites;
}

std::vector<Point> square(double low, double high) {
  return {{low, low}, {high, low}, {high, high}, {low, high}};
}

Sample five_by_five() {
  Sample grid;
  for (int x = 0; x < 5; ++x) {
    for (int y = 0; y < 5; ++y) grid.add(x, y);
  }
  return grid;
}

TEST(Along, GivesTheKnownLossesOnSegments) {
  for (const Case& known : read_cases(bundled("segment.jsonl"))) {
    const auto ends = known.segment.value_or(std::array<Point, 2>());
    const std::vector<Polyline> lines = {{ends[0], ends[1]}};
    EXPECT_EQ(verified(known.sample, lines).follower.weight, known.loss) << known.name;
  }
}

TEST(Along, FindsThePointWhereARoadTouchesAnArc) {
  const Sample sample = {{{0, 0, 5}, {-9, -9, 1}}, 10};
  const std::vector<Polyline> lines = {{{-1, 7}, {11, -2}}};
  const RestrictedResult found = verified(sample, lines);
  EXPECT_EQ((Point{found.leader.x, found.leader.y}), (Point{3, 4}));
  EXPECT_EQ(found.leader.weight.text(), "5");
}

TEST(Along, PrintsASiteThatHasNoDecimalsAsRounded) {
  const Sample sample = {{0, 0, 1}, {3, 1, 1}};
  const std::vector<Polyline> lines = {{{1, -5}, {1, 5}}};
  const RestrictedResult found = verified(sample, lines);
  EXPECT_EQ(found.leader.exact.value_or(ExactPoint()).y, "1/3");
}

TEST(Within, GivesUpNothingWhereTheZoneHoldsTheOptimum) {
  const std::vector<Polygon> zones = {{{square(7, 8)}}, {{square(1, 3)}}};
  const RestrictedResult found = verified(five_by_five(), zones);
  EXPECT_EQ(found.weight_given_up.text(), "0");
  EXPECT_EQ(found.index, 1);
}

TEST(Within, KeepsOutOfAHoleUnlessAnotherZoneFillsIt) {
  std::vector<Polygon> zones = {{{square(-1, 5), square(1, 3)}}};
  const RestrictedResult found = verified(five_by_five(), zones);
  EXPECT_EQ(std::max(std::abs(found.leader.x - 2), std::abs(found.leader.y - 2)), 1);
  EXPECT_EQ(found.free_leader.weight.text(), "13");
  EXPECT_GT(found.share_given_up, 0);
  zones.push_back({{square(0, 4)}});
  EXPECT_EQ(verified(five_by_five(), zones).share_given_up, 0);
}

TEST(Restricted, IsVerifiedOnDegenerateMarketsAndNoWorseForMoreFreedom) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Sample sample = degenerate_market(seed, 20);
    const std::vector<Point> sites = sites_in(sample, 2 + seed % 5, seed);
    const double among = verified(sample, sites).leader.share;
    const double along = verified(sample, std::vector<Polyline>{sites}).leader.share;
    const double within = verified(sample, std::vector<Polygon>{{{sites}}}).leader.share;
    EXPECT_EQ(among, ranked(sample, sites).sites.front().share) << sample.text();
    EXPECT_LE(among, along);
    EXPECT_LE(along, within);
  }
}

TEST(Restricted, TriesFewOfManySites) {
  for (const std::string_view shape : kOrdinaryShapes) {
    const Sample sample = shaped_market(shape, 20'000);
    const std::vector<Point> sites = sites_in(sample, 3000, 1);
    EXPECT_LT(verified(sample, sites).counts.at("sites_tried"), 60) << shape;
    std::vector<Polyline> lines;
    for (std::size_t k = 0; k < 60; k += 2) lines.push_back({sites[k], sites[k + 1]});
    verified(sample, lines);
  }
}

TEST(Restricted, IsVerifiedOnAwkwardMarkets) {
  for (const std::string_view shape : kAwkwardShapes) {
    SCOPED_TRACE(shape);
    const Sample sample = shaped_market(shape, 3000);
    const std::vector<Point> sites = sites_in(sample, 8, 2);
    verified(sample, sites);
    verified(sample, std::vector<Polyline>{sites});
  }
}

TEST(Restricted, RefusesEmptyAndUnusableLists) {
  const Sample sample = five_by_five();
  EXPECT_THROW(verified(sample, std::vector<Point>()), InputError);
  EXPECT_THROW(verified(sample, std::vector<Polyline>(2)), InputError);
  EXPECT_THROW(verified(sample, std::vector<Polygon>{{{square(0, INFINITY)}}}), InputError);
  EXPECT_THROW(ranked(sample, {{NAN, 0}}), InputError);
}

TEST(Restricted, IsRejectedForOtherSitesOrAShortProof) {
  const Sample sample = five_by_five();
  std::vector<Point> sites = {{0, 0}, {1, 1}, {4, 3}};
  RestrictedResult result = verified(sample, sites);
  sites.push_back({2, 1});
  EXPECT_FALSE(verify(sample.customers(), sites, result).accepted);
  sites = {{0, 0}, {4, 3}};
  EXPECT_FALSE(verify(sample.customers(), sites, result).accepted);

  std::vector<Polygon> zones = {{{square(-1, 5), square(1, 3)}}};
  result = verified(sample, zones);
  zones.push_back({{square(-1, 5)}});
  EXPECT_FALSE(verify(sample.customers(), zones, result).accepted);
  zones.pop_back();
  result.proof = Proof();
  EXPECT_FALSE(verify(sample.customers(), zones, result).accepted);
}

TEST(Rank, AgreesWithRespondOnAnyNumberOfThreads) {
  const Sample sample = shaped_market("clustered", 8000);
  const std::vector<Point> sites = sites_in(sample, 600, 2);
  const Options options = {.min_distance = sample.min_distance, .threads = 1};
  const Ranking found = ranked(sample, sites, 2);
  const Ranking alone = rank(sample.customers(), sites, options);
  for (std::size_t k = 0; k < sites.size(); k += 20) {
    const RankedSite& site = found.sites[k];
    EXPECT_EQ(respond(sample.customers(), sites[site.index], options).leader.weight, site.weight);
    EXPECT_EQ(alone.sites[k].follower.x, site.follower.x);
  }
}

TEST(Rank, SharesAPlaceBetweenEqualsAndRejectsAnotherOrder) {
  const Sample sample = five_by_five();
  Ranking found = ranked(sample, {{0, 0}, {1, 2}, {2, 2}, {2, 1}});
  std::vector<std::pair<std::size_t, std::size_t>> places;
  for (const RankedSite& site : found.sites) places.emplace_back(site.index, site.rank);
  EXPECT_EQ(places, (decltype(places){{2, 1}, {1, 2}, {3, 2}, {0, 4}}));
  std::swap(found.sites[0], found.sites[3]);
  EXPECT_FALSE(verify(sample.customers(), found).accepted);
}

TEST(TukeyDepth, IsTheLeastWeightInAClosedHalfPlane) {
  const Sample sample = {{0, 0, 2}, {4, 0, 3}, {0, 3, 0.5}};
  const std::vector<Point> points = {{0, 0}, {2, 0}, {1, 1}, {5, 5}};
  std::vector<std::string> depths;
  for (const Weight& depth : tukey_depth(sample.customers(), points)) {
    depths.push_back(depth.text());
  }
  EXPECT_EQ(depths, (std::vector<std::string>{"2", "2", "0.5", "0"}));
}

TEST(SolveEach, KeepsTheOtherResultsWhenOneMarketIsBad) {
  const Sample grid = five_by_five();
  const Sample bad = {{0, 0, -1}};
  std::vector<Customers> markets(150, grid.customers());
  markets[70] = bad.customers();
  const std::vector<Outcome> outcomes = solve_each(markets);
  for (std::size_t k = 0; k < markets.size(); ++k) {
    if (k == 70) {
      EXPECT_NE(std::get<std::string>(outcomes[k]).find("weight"), std::string::npos);
    } else {
      EXPECT_EQ(std::get<Result>(outcomes[k]).leader.weight.text(), "13");
    }
  }
}

TEST(SolveEach, StopsInTheMiddleOfSlowMarketsAndCallsHooksOnItsOwnThread) {
  const Sample slow = shaped_market("uniform", 80);
  const Sample quick = {{0, 0, 1}};
  const std::vector<Customers> markets = {quick.customers(), slow.customers(), slow.customers()};
  for (const int threads : {1, 2}) {
    // If only the ends of markets were checked, the hook would not be asked this often.
    int asked = 0;
    bool is_all_done = false;
    const auto cancelled = [&, caller = std::this_thread::get_id()] {
      EXPECT_EQ(std::this_thread::get_id(), caller);
      return ++asked > 20;
    };
    const Options options = {
        slow.min_distance, Method::kEnumerate, threads,
        [&](const Progress& progress) { is_all_done = progress.fraction == 1; }, cancelled};
    EXPECT_THROW(std::ignore = solve_each(markets, options), Cancelled);
    EXPECT_FALSE(is_all_done);
  }
}

}  // namespace
}  // namespace standoff::testing
