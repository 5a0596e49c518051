#include <algorithm>
#include <cmath>
#include <numbers>

#include "proof/certificate.h"
#include "region/boundary.h"
#include "region/level.h"
#include "standoff/planning.h"
#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

RegionResult verified_region(const Sample& sample, const std::vector<double>& shares = {}) {
  RegionResult result = region(sample.customers(), shares, {.min_distance = sample.min_distance});
  const Verdict verdict = verify(sample.customers(), result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
  return result;
}

double kept_at(const Sample& sample, Point site) {
  return respond(sample.customers(), site, {.min_distance = sample.min_distance})
      .leader.weight.value();
}

Point beyond(Point from, Point to, double factor) {
  return {from.x + factor * (to.x - from.x), from.y + factor * (to.y - from.y)};
}

TEST(Region, OfATriangleAtNoDistanceIsTheTriangle) {
  const Region found = verified_region({{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}).regions.at(0);
  EXPECT_EQ(found.boundary.size(), 3);
  EXPECT_EQ(found.area, 6);
  EXPECT_DOUBLE_EQ(found.centre.x, 4.0 / 3);
  EXPECT_DOUBLE_EQ(found.centre.y, 1);
}

TEST(Region, OfOneCustomerIsADisc) {
  const Region found = verified_region({{{3, 4, 1}}, 2}).regions.at(0);
  ASSERT_EQ(found.boundary.size(), 4);
  for (const Edge& edge : found.boundary) {
    EXPECT_EQ(edge.arc.value_or(Edge::Arc()).centre, (Point{3, 4}));
  }
  EXPECT_NEAR(found.area, std::numbers::pi, 1e-14);
  EXPECT_NEAR(found.centre.x, 3, 1e-14);
}

TEST(Region, OfTwoCustomersGoesFromAStadiumThroughAPointToALens) {
  Sample pair = {{{0, 0, 1}, {2, 0, 1}}, 1};
  EXPECT_NEAR(verified_region(pair).regions.at(0).area, 2 + std::numbers::pi / 4, 1e-14);
  pair.min_distance = 2;
  const Region point = verified_region(pair).regions.at(0);
  EXPECT_EQ(point.shape, Region::Shape::kPoint);
  EXPECT_EQ(point.centre, (Point{1, 0}));
  pair.min_distance = 4;
  EXPECT_NEAR(verified_region(pair).regions.at(0).area, 8 * std::numbers::pi / 3 - 2 * std::sqrt(3),
              1e-14);
}

TEST(Region, FlatLensKeepsItsDigits) {
  const double half_width = 1e-10;
  const Region stack = verified_region({{{0, 0, 1}, {2, 0, 1}}, 2.0000000002}).regions.at(0);
  EXPECT_NEAR(stack.area / (8.0 / 3 * half_width * std::sqrt(2 * half_width)), 1, 1e-8);
}

TEST(Region, GivesThePublishedDepthRegions) {
  if (!std::filesystem::exists(shared("cases/published.jsonl"))) GTEST_SKIP() << "no ../shared";
  const std::vector<Case> cases = read_cases(shared("cases/published.jsonl"));
  const auto expect_corners = [](const Sample& sample, const std::vector<Point>& expected) {
    const std::vector<Point> corners = outline(verified_region(sample).regions.at(0));
    EXPECT_EQ(corners.size(), expected.size());
    for (const Point& corner : expected) {
      EXPECT_TRUE(std::ranges::any_of(corners, [&](const Point& found) {
        return std::hypot(found.x - corner.x, found.y - corner.y) < 1e-6;
      }));
    }
  };
  expect_corners(cases.at(0).sample, {{6, 4.5}, {7, 5}});
  expect_corners(cases.at(1).sample,
                 {{2795.757009, 138.577570}, {2806.438988, 139.672143}, {2791.723680, 138.791099}});
  EXPECT_EQ(tukey_median(cases.at(0).sample.customers()), (Point{6.5, 4.75}));
}

TEST(Region, IsVerifiedOnTheKnownMarkets) {
  for (const Case& known : read_cases(bundled("plane.jsonl"))) {
    EXPECT_EQ(verified_region(known.sample).follower.weight, known.loss) << known.name;
  }
}

TEST(Region, OfAShareIsVerifiedOnDegenerateMarkets) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    const Sample sample = degenerate_market(seed, seed % 5 == 0 ? 80 : 12);
    const double best = solved(sample).leader.share;
    EXPECT_EQ(verified_region(sample, {best, 0.8 * best, 0.01}).regions.size(), 3);
  }
}

TEST(Region, AgreesWithRespondInsideOnTheBoundaryAndOutside) {
  for (const std::string_view shape : kOrdinaryShapes) {
    const Sample sample = shaped_market(shape, 300);
    const Region found = verified_region(sample, {0.3}).regions.at(0);
    for (const Edge& edge : found.boundary) {
      const double needed = found.weight.value();
      EXPECT_GE(kept_at(sample, beyond(found.centre, edge.from, 1 - 1e-7)), needed);
      EXPECT_LT(kept_at(sample, beyond(found.centre, edge.from, 1 + 1e-7)), needed);
      if (!edge.from.exact) {
        EXPECT_GE(kept_at(sample, edge.from), needed);
      }
    }
  }
}

TEST(Region, IsVerifiedWhereReductionsAreUsed) {
  for (const std::string_view shape : {"gaussian", "clustered", "grid", "repeats", "line"}) {
    Sample sample = shaped_market(shape, 25'000);
    verified_region(sample);
    sample.min_distance = 0;
    verified_region(sample);
  }
}

TEST(Region, IsTracedThroughALineThatIsStraightButForRounding) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    Sample sample = shaped_market("rounded_line", 100 * seed, seed);
    sample.min_distance = seed % 2 == 0 ? 0 : 1e-3;
    verified_region(sample, {0.1, 0.4});
  }
}

TEST(Level, CanBeStoppedWithinALine) {
  const Sample sample = shaped_market("rounded_line", 2'000);
  int checks = 0;
  Options options;
  options.cancelled = [&] { return ++checks > 50; };
  Work work(options);
  const Market market(sample.customers(), work);
  const Instance instance = market.instance(0);
  EXPECT_THROW((void)level_cones(ReducedProblem(instance), instance.total / 2, work), Cancelled);
}

TEST(Level, AgreesWithTheThresholdOnThinMarkets) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Sample sample =
        seed % 2 == 0 ? shaped_market("rounded_line", 400, seed) : thin_market(seed, 400);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(0);
    const Mass level = instance.total / static_cast<Mass>(2 + seed % 3);
    const std::vector<ConeCut> cones = level_cones(ReducedProblem(instance), level, work);
    for (std::size_t k = 0; k < cones.size(); ++k) {
      const ConeCut& cone = cones[k];
      ASSERT_EQ(turn(cone.to, cones[(k + 1) % cones.size()].from), 0) << seed;
      if (k % 8 != 0) continue;
      const RationalVec d = cone.from.exact<mpq_class>() + cone.to.exact<mpq_class>();
      ASSERT_TRUE(threshold(instance, d, level) ==
                  dot(vec_cast<Real>(d), vec_cast<Real>(cone.pivot)))
          << seed;
    }
  }
}

TEST(Level, LeavesOutOnlyTheCutsThatMissTheRegion) {
  std::vector<std::string_view> shapes(kOrdinaryShapes.begin(), kOrdinaryShapes.end());
  shapes.insert(shapes.end(), {"few_lines", "circle", "repeats", "one_heavy", "wide_weights",
                               "sorted", "far_outlier", "tilted_sliver", "street"});
  for (std::size_t k = 0; k < 2 * shapes.size(); ++k) {
    const std::string_view shape = shapes[k / 2];
    const Sample sample = shaped_market(shape, 4500, k);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(k % 2 == 0 ? 0 : sample.min_distance);
    // Some site always keeps a third.
    const Mass level = instance.total - instance.total / static_cast<Mass>(3 + k % 5 * 4);
    const ReducedProblem problem(instance);
    const std::vector<ConeCut> all = level_cones(problem, level, work);
    const std::vector<ConeCut> few = level_cones(problem, level, work, Cones::kOfRegion);
    const auto same = [](const ExactEdge& a, const ExactEdge& b) {
      return a.from == b.from && a.pivot == b.pivot;
    };
    // An edge whose normal is the x axis may come first or last.
    EXPECT_TRUE(std::ranges::is_permutation(boundary_of(instance, all, all[0].pivot, work),
                                            boundary_of(instance, few, all[0].pivot, work), same))
        << shape;
    if (shape == "gaussian") {
      EXPECT_LT(few.size(), all.size() / 4 * 3);
    }
  }
}

TEST(Level, IsNarrowedWhereAFewCustomersHoldMuchOfTheWeight) {
  // A sample of these says little about the pivot's height.
  const Sample sample = shaped_market("clustered", 200'000);
  const RegionResult found = region(sample.customers(), std::vector{0.08, 0.24, 0.4});
  EXPECT_LT(found.counts.at("pivots"), 100'000);
}

TEST(Region, WithACornerMovedALittleIsRejectedAtAnySize) {
  // Too large for a plain sort at each corner.
  const Sample sample = shaped_market("gaussian", 50'000);
  const RegionResult right = region(sample.customers(), std::vector{0.1, 0.25});
  EXPECT_NE(verify(sample.customers(), right).checked.back().find("directions"), std::string::npos);
  for (const double factor : {1 + 1e-7, 1 - 1e-7}) {
    RegionResult wrong = right;
    Region& moved = wrong.regions[1];
    const Vertex corner = {beyond(moved.centre, moved.boundary[7].from, factor), std::nullopt};
    moved.boundary[6].to = moved.boundary[7].from = corner;
    const std::string reason = verify(sample.customers(), wrong).reason;
    EXPECT_NE(reason.find(factor > 1 ? "is in the region" : "just outside"), std::string::npos)
        << reason;
  }
}

TEST(Region, NamesTheBestShareWhenOneIsOutOfReach) {
  const Sample sample = {{0, 0, 1}, {4, 0, 1}, {0, 3, 1}};
  try {
    verified_region(sample, {0.5});
    FAIL();
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("the best is 0.3333333333333333"), std::string::npos);
  }
  for (const double share : {0.0, -1.0, 1.5, double{NAN}}) {
    EXPECT_THROW(verified_region(sample, {share}), InputError);
  }
}

TEST(Region, TakesAPrintedShareAsTheFractionItCameFrom) {
  const Sample sample = {{0, 0, 5}, {4, 0, 1}};
  EXPECT_EQ(verified_region(sample, {5.0 / 6}).regions.at(0).weight.text(), "5");
}

TEST(Region, WrongOnesAreRejected) {
  const Sample sample = shaped_market("gaussian", 60);
  const RegionResult right = verified_region(sample, {0.2, 0.3});
  const std::vector<std::function<void(Region&)>> faults = {
      [](Region& found) { found.area *= 1.01; },
      [](Region& found) { found.centre.x += std::sqrt(found.area) / 100; },
      [](Region& found) { found.boundary.pop_back(); },
      [](Region& found) {
        found.boundary[0].to = found.boundary[1].to;
        found.boundary[0].arc.reset();
        found.boundary.erase(found.boundary.begin() + 1);
      },
      [&](Region& found) {
        found.weight = right.regions[1].weight;
        found.share = right.regions[1].share;
      },
  };
  for (const auto& fault : faults) {
    RegionResult wrong = right;
    fault(wrong.regions[0]);
    EXPECT_FALSE(verify(sample.customers(), wrong).accepted);
  }
}

TEST(Contours, FollowTheirShares) {
  for (const std::size_t size : {2'000, 60'000}) {
    const Sample sample = shaped_market("clustered", size);
    const Result best = solve(sample.customers(), {.min_distance = sample.min_distance});
    const std::vector<Contour> found = contours(sample.customers(), best);
    ASSERT_EQ(found.size(), 3);
    for (const Contour& contour : found) {
      EXPECT_EQ(contour.estimated, size > 20'000);
      ASSERT_GE(contour.ring.size(), 3);
      for (std::size_t k = 0; k < contour.ring.size(); k += contour.ring.size() / 8 + 1) {
        const Point leader = {best.leader.x, best.leader.y};
        const double needed = contour.share * best.total_weight.value();
        EXPECT_GE(kept_at(sample, beyond(leader, contour.ring[k], 0.85)), needed);
        EXPECT_LT(kept_at(sample, beyond(leader, contour.ring[k], 1.15)), needed);
      }
    }
  }
}

// Protection and the curve

/// Counted only where the estimate fails. One test expects it, so that the other's check is real.
constexpr const char* kBisections = "bisections";

Protection verified_protection(const Sample& sample, const Goal& goal) {
  Protection result = protect(sample.customers(), goal);
  const Verdict verdict = verify(sample.customers(), result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
  return result;
}

Curve verified_curve(const Sample& sample, const CurveOptions& range = {}) {
  Curve result = curve(sample.customers(), range);
  const Verdict verdict = verify(sample.customers(), result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
  return result;
}

TEST(Protect, TellsAtLeastHalfFromMoreThanHalf) {
  const Sample square = {{0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1}};
  EXPECT_EQ(verified_protection(square, {0.5}).min_distance, 0);
  EXPECT_EQ(verified_protection(square, Goal::majority()).min_distance, 1);
  EXPECT_EQ(yolk(square.customers()).radius, 0.5);
  EXPECT_EQ(yolk(square.customers()).centre, (Point{0.5, 0.5}));
}

TEST(Protect, LiesWithinThePublishedBracketsOfYolks) {
  if (!std::filesystem::exists(shared("cases/published.jsonl"))) GTEST_SKIP() << "no ../shared";
  const std::vector<Case> cases = read_cases(shared("cases/published.jsonl"));
  for (std::size_t k = 2; k < cases.size(); k += 2) {
    const double found = verified_protection(cases[k].sample, Goal::majority()).min_distance;
    EXPECT_GT(found, cases[k].sample.min_distance) << cases[k].name;
    EXPECT_LE(found, cases[k + 1].sample.min_distance) << cases[k].name;
  }
  const Sample senate = read_market(shared("data/markets/senate_114_ideal_points.csv"));
  EXPECT_EQ(verified_protection(senate, Goal::majority()).leader.weight.text(), "51");
}

TEST(Protect, IsVerifiedOnDegenerateMarkets) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    for (const Goal& goal : {Goal::majority(), Goal{0.7}, Goal{1}}) {
      verified_protection(degenerate_market(seed), goal);
    }
  }
}

TEST(Protect, IsVerifiedOnLargeMarkets) {
  for (const std::string_view shape : kOrdinaryShapes) {
    for (const Goal& goal : {Goal{0.3}, Goal::majority(), Goal{0.8}, Goal{1}}) {
      const Protection found = verified_protection(shaped_market(shape, 15'000), goal);
      EXPECT_FALSE(found.counts.contains(kBisections)) << shape;
    }
  }
}

TEST(Protect, FindsADistanceFarBelowTheMarketsSize) {
  const Sample sliver = {{0, 0, 1}, {1e7, 1e7, 1}, {3e6, 3000000.0000001, 1}};
  const Protection found = verified_protection(sliver, Goal::majority());
  EXPECT_NEAR(found.min_distance, 1e-7 / std::sqrt(2), 1e-15);
  EXPECT_GT(found.counts.at(kBisections), 0);
}

TEST(Protect, WrongResultsAreRejected) {
  const Sample sample = shaped_market("uniform", 30);
  const Protection right = verified_protection(sample, Goal::majority());
  Protection wrong = right;
  wrong.goal = {0.9};
  EXPECT_FALSE(verify(sample.customers(), wrong).accepted);
  wrong.goal = {0.1};
  EXPECT_FALSE(verify(sample.customers(), wrong).accepted);
  wrong = right;
  wrong.too_short = right.min_distance / 2;
  EXPECT_FALSE(verify(sample.customers(), wrong).accepted);
}

TEST(Curve, OfATriangleStepsAtItsIncircleAndCircumcircle) {
  const Curve found = verified_curve({{0, 0, 1}, {4, 0, 1}, {0, 3, 1}});
  EXPECT_TRUE(found.every_step);
  std::vector<std::pair<double, double>> steps;
  for (const CurvePoint& point : found.points) {
    steps.emplace_back(point.min_distance, point.leader.weight.value());
  }
  EXPECT_EQ(steps, (decltype(steps){{0, 1}, {2, 2}, {5, 3}}));
}

TEST(Curve, AgreesWithSolveBetweenItsSteps) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Sample sample = degenerate_market(seed);
    const Curve found = verified_curve(sample);
    EXPECT_EQ(found.points.back().leader.share, 1);
    for (const CurvePoint& point : found.points) {
      sample.min_distance = (point.min_distance + point.holds_to) / 2;
      EXPECT_EQ(solved(sample).leader.weight, point.leader.weight) << sample.text();
    }
  }
}

TEST(Curve, SamplesALargeMarketAndStopsWhereAsked) {
  const Sample sample = shaped_market("clustered", 3000);
  const Curve whole = verified_curve(sample);
  EXPECT_FALSE(whole.every_step);
  ASSERT_EQ(whole.points.size(), 50);
  EXPECT_LT(whole.points[48].leader.share, 1);
  EXPECT_EQ(whole.points[49].leader.share, 1);
  EXPECT_EQ(verified_curve(sample, {12, 5}).points.at(1).min_distance, 3);
  EXPECT_EQ(verified_curve({{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}, {3, {}}).points.back().holds_to, 3);
  EXPECT_THROW(verified_curve(sample, {-1, {}}), InputError);
  EXPECT_THROW(verified_curve(sample, {{}, 1}), InputError);
}

TEST(Curve, IsVerifiedWhereInnerCustomersAreLeftOut) {
  for (const std::string_view shape : {"gaussian", "clustered", "grid", "far_outlier"}) {
    SCOPED_TRACE(shape);
    const Curve found = verified_curve(shaped_market(shape, 4000), {std::nullopt, 12});
    EXPECT_EQ(found.points.back().leader.share, 1);
  }
}

TEST(Planning, ReadsRepeatedPositionsOnce) {
  const Sample sample = shaped_market("repeats", 5000);
  EXPECT_LT(verified_region(sample).counts.at("ends_sorted"), 5000);
  EXPECT_EQ(verified_protection(sample, Goal::majority()).customers, 5000);
  verified_curve(sample, {std::nullopt, 5});
}

TEST(Curve, WithAStepLeftOutIsRejected) {
  const Sample sample = shaped_market("uniform", 12);
  Curve wrong = verified_curve(sample);
  wrong.points.erase(wrong.points.begin() + 1);
  EXPECT_FALSE(verify(sample.customers(), wrong).accepted);
  wrong.points[0].holds_to = wrong.points[1].min_distance * (1 - 1e-10);
  EXPECT_FALSE(verify(sample.customers(), wrong).accepted);
}

}  // namespace
}  // namespace standoff::testing
