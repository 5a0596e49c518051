#include "standoff/statistics.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "exact/predicates.h"
#include "market/sample.h"
#include "market/share.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

template <class Found>
Found verified(const Sample& sample, Found result) {
  const Verdict verdict = verify(sample.customers(), result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
  return result;
}

template <class Found>
void expect_rejected(const Sample& sample, const Found& right,
                     const std::vector<std::function<void(Found&)>>& faults) {
  for (std::size_t k = 0; k < faults.size(); ++k) {
    Found wrong = right;
    faults[k](wrong);
    EXPECT_FALSE(verify(sample.customers(), wrong).accepted) << "fault " << k;
  }
}

/// Points of a small grid with small weights, so that doubles are exact and ties are everywhere.
Sample small_grid(std::uint64_t seed, std::size_t size, int side = 7) {
  Sample sample;
  for (std::uint64_t k = 0; k < size; ++k) {
    const std::uint64_t bits = scrambled(1000 * seed + k);
    sample.add(bits % side, (bits >> 16) % (seed % 7 == 0 ? 1 : side),
               seed % 2 == 0 ? 1 : 1 + (bits >> 32) % 4);
  }
  return sample;
}

double total_of(const Sample& sample) {
  return std::accumulate(sample.weights.begin(), sample.weights.end(), 0.0);
}

/// The largest coalition that prefers one other point to `at`. Each maximal coalition is on one
/// side of a line from `at` through a voter, together with those on one half of that line.
double largest_coalition(const Sample& sample, const Vec2& at) {
  double most = 0;
  for (std::size_t i = 0; i < sample.x.size(); ++i) {
    const Vec2 ray = Vec2{sample.x[i], sample.y[i]} - at;
    std::array<double, 2> sides{};
    std::array<double, 2> halves{};
    for (std::size_t j = 0; j < sample.x.size(); ++j) {
      const Vec2 to = Vec2{sample.x[j], sample.y[j]} - at;
      if (cross(ray, to) != 0) {
        sides[cross(ray, to) > 0 ? 1 : 0] += sample.weights[j];
      } else if (dot(ray, to) != 0) {
        halves[dot(ray, to) > 0 ? 1 : 0] += sample.weights[j];
      }
    }
    most = std::max(most, std::ranges::max(sides) + std::ranges::max(halves));
  }
  return most;
}

/// How far a point is inside a convex polygon, or negative. It is rounded, and 0 on the boundary.
double clearance(const std::vector<Point>& corners, const Vec2& at) {
  double nearest = INFINITY;
  bool is_inside = corners.size() > 2;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const Point next = corners[(k + 1) % corners.size()];
    const Vec2 edge = {next.x - corners[k].x, next.y - corners[k].y};
    const Vec2 to = at - Vec2{corners[k].x, corners[k].y};
    const double part = edge == Vec2{} ? 0 : std::clamp(dot(to, edge) / dot(edge, edge), 0.0, 1.0);
    nearest = std::min(nearest, length(to - part * edge));
    is_inside = is_inside && cross(edge, to) >= 0;
  }
  return is_inside ? nearest : -nearest;
}

bool holds(const std::vector<Point>& corners, const Vec2& at) {
  return clearance(corners, at) > -1e-9;
}

// Depth

TEST(Depth, OfTheSampleAgreesWithBruteForce) {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    const Sample sample =
        seed % 10 == 0 ? small_grid(seed + 1, 400, 60) : small_grid(seed, 1 + seed % 40);
    const std::vector<Weight> found = sample_depths(sample.customers());
    for (std::size_t i = 0; i < found.size(); ++i) {
      ASSERT_EQ(found[i].value(),
                total_of(sample) - largest_coalition(sample, {sample.x[i], sample.y[i]}))
          << seed;
    }
  }
}

TEST(Depth, OfTheSampleAgreesWithRespondOnEveryShape) {
  std::vector<std::string_view> shapes(kOrdinaryShapes.begin(), kOrdinaryShapes.end());
  shapes.insert(shapes.end(), kAwkwardShapes.begin(), kAwkwardShapes.end());
  for (const std::string_view shape : shapes) {
    const Sample sample = shaped_market(shape, shape.find("rounded") == shape.npos ? 1200 : 200);
    const std::vector<Weight> found = sample_depths(sample.customers());
    for (std::size_t i = 0; i < found.size(); i += found.size() / 25) {
      ASSERT_EQ(found[i], respond(sample.customers(), {sample.x[i], sample.y[i]}).leader.weight)
          << shape << " " << i;
    }
  }
}

TEST(Depth, OfManyPointsAgreesWithBruteForceWhateverTheirDecimals) {
  const Sample sample = small_grid(3, 60, 30);
  std::vector<Point> points;
  for (int x = -2; x < 64; ++x) {
    for (int y = -2; y < 32; ++y) points.push_back({x / 2.0, y + (x % 5 == 0 ? 0.1 : 0)});
  }
  Sample tenfold = sample;
  for (double& x : tenfold.x) x *= 10;
  for (double& y : tenfold.y) y *= 10;
  const Depths found = verified(sample, depths(sample.customers(), points));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec2 at = {std::round(10 * points[i].x), std::round(10 * points[i].y)};
    ASSERT_EQ(found.depths[i].value(), total_of(sample) - largest_coalition(tenfold, at)) << i;
  }
}

TEST(Depth, IsTheSameInAnyUnitsAndOnAnyNumberOfThreads) {
  const Sample sample = small_grid(5, 900, 1000);
  Sample stretched = sample;
  for (double& x : stretched.x) x *= 1e6;
  EXPECT_EQ(sample_depths(sample.customers(), {.threads = 1}),
            sample_depths(stretched.customers()));
  const auto area = [](const Sample& of) {
    return verified(of, median(of.customers(), {.shares = {0.2}})).contours.at(0).area;
  };
  EXPECT_NEAR(area(stretched) / area(sample), 1e6, 1e-6);
}

TEST(Depth, WrongOnesAreRejected) {
  const Sample sample = small_grid(1, 20);
  expect_rejected<Depths>(sample, verified(sample, depths(sample.customers())),
                          {[](Depths& found) { ++found.depths[7].units; },
                           [](Depths& found) { found.depths.pop_back(); }});
}

// Contours and shares

TEST(Median, ContoursHoldExactlyThePointsOfTheirDepth) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    const Sample sample = small_grid(seed, 3 + seed % 25);
    MedianOptions wanted;
    for (double depth = median(sample.customers()).leader.weight.value(); depth > 0; depth -= 2)
      wanted.depths.push_back(depth);
    const Median found = verified(sample, median(sample.customers(), wanted));
    for (int step = 0; step < 15 * 15; ++step) {
      const Vec2 at = {step % 15 / 2.0 - 0.5, std::floor(step / 15.0) / 2 - 0.5};
      const double depth = total_of(sample) - largest_coalition(sample, at);
      for (std::size_t k = 0; k < wanted.depths.size(); ++k) {
        ASSERT_EQ(holds(outline(found.contours.at(k)), at), depth >= wanted.depths[k]) << seed;
      }
    }
  }
}

TEST(Median, TakesDepthsInTheUnitsOfTheWeights) {
  const Sample sample = {{0, 0, 0.3}, {4, 0, 0.3}, {0, 4, 0.3}, {4, 4, 0.3}};
  const Median found = median(sample.customers(), {.depths = {0.3, 0.31, 0.6}});
  EXPECT_EQ(found.contours.at(0).area, 16);
  EXPECT_EQ(found.contours.at(1).shape, Region::Shape::kPoint);
  EXPECT_EQ(found.contours.at(2).weight.text(), "0.6");
  for (const double depth : {0.61, 1e300, 0.0, -1.0, double{NAN}}) {
    EXPECT_THROW((void)median(sample.customers(), {.depths = {depth}}), InputError);
  }
}

TEST(Share, AFractionIsExactAtAnyWeight) {
  const std::vector<double> at = {0, 1};
  for (const std::int64_t third : {std::int64_t{1}, std::int64_t{1'000'000'000'000'000'001}}) {
    const std::vector<std::int64_t> units = {1, 3 * third - 1};
    Work work;
    const Market market({.x = at, .y = at, .weight_units = units}, work);
    EXPECT_EQ(mass_for_share(market, 2.0 / 3), 2 * third);
    EXPECT_EQ(mass_for_share(market, 1.0 / 3), third);
  }
}

TEST(Share, CopiedFromAResultMeansItsWeight) {
  const Sample sample = {{0, 0, 1}, {1, 0, 999'982}};
  Work work;
  const Market market(sample.customers(), work);
  for (Mass mass = 400'000; mass < 400'500; ++mass) {
    ASSERT_EQ(mass_for_share(market, market.share(mass)), mass);
  }
}

TEST(Share, LeftByArithmeticMeansTheRoundOne) {
  EXPECT_EQ(share_meant(0.15000000000000002), 0.15);
  EXPECT_EQ(share_meant(1 - 1.0 / 3), 2.0 / 3);
  EXPECT_EQ(share_meant(0.1500000000001), 0.1500000000001);
  EXPECT_EQ(share_meant(1e-20), 1e-20);
  const Sample sample = shaped_market("circle", 1000);
  const Customers unweighted = {sample.x, sample.y};
  EXPECT_EQ(median(unweighted, {.shares = {0.15000000000000002}}).contours.at(0).weight.text(),
            "150");
}

// The bagplot

Bagplot bagplot(const Sample& sample, double factor = 3) {
  return verified(sample, median(sample.customers(), {.bagplot = factor}))
      .bagplot.value_or(Bagplot());
}

TEST(Bagplot, OfNestedSquaresIsWorkedByHand) {
  // The contour of depth 1 is the square of side 8, and holds all 9 points. That of depth 2 is the
  // square of side 2, with a point added on each edge, and holds 5. So the bag is within that one.
  Sample sample = {{0, 0, 1}};
  for (const double half_side : {1, 4}) {
    for (const Vec2& d : {Vec2{1, 1}, Vec2{-1, 1}, Vec2{-1, -1}, Vec2{1, -1}})
      sample.add(half_side * d.x, half_side * d.y);
  }
  const Bagplot found = bagplot(sample);
  ASSERT_EQ(found.between.size(), 2);
  EXPECT_EQ(found.between[0].weight.text(), "2");
  // On a diagonal, depth 3 ends at the median and depth 2 at (1, 1). They hold 1 and 5 points, and
  // 4.5 is 7/8 of the way.
  EXPECT_EQ(std::ranges::count(found.bag, Point{0.875, 0.875}), 1);
  EXPECT_EQ(std::ranges::count(found.fence, Point{2.625, 2.625}), 1);
  EXPECT_EQ(found.outliers, (std::vector<std::size_t>{5, 6, 7, 8}));
  EXPECT_TRUE(bagplot(sample, 5).outliers.empty());
}

TEST(Bagplot, LiesBetweenTheContoursRoundHalfOfTheWeight) {
  for (std::uint64_t seed = 0; seed < 45; ++seed) {
    Sample sample = seed % 15 == 1 ? small_grid(seed, 700, 500) : small_grid(seed, 1 + seed);
    if (seed % 3 == 0) sample.add(90, seed % 7 == 0 ? 0 : 70);
    const Bagplot found = bagplot(sample);
    const std::vector<Weight> depth = sample_depths(sample.customers());
    const double outer = found.between.at(0).weight.value();
    std::array<double, 2> held{};
    for (std::size_t i = 0; i < depth.size(); ++i) {
      const Vec2 at = {sample.x[i], sample.y[i]};
      held[0] += depth[i].value() >= outer ? sample.weights[i] : 0;
      held[1] += depth[i].value() > outer ? sample.weights[i] : 0;
      if (depth[i].value() != outer) {
        ASSERT_EQ(holds(found.bag, at), depth[i].value() > outer) << seed;
      }
      ASSERT_EQ(std::ranges::binary_search(found.outliers, i), !holds(found.fence, at)) << seed;
      ASSERT_EQ(holds(found.loop, at), holds(found.fence, at)) << seed;
    }
    EXPECT_GT(2 * held[0], total_of(sample)) << seed;
    EXPECT_LE(2 * held[1], total_of(sample)) << seed;
  }
}

TEST(Bagplot, CountsAWeightAsThatManyPoints) {
  const Sample weighted = small_grid(9, 30, 40);
  Sample repeated;
  for (std::size_t i = 0; i < weighted.x.size(); ++i) {
    for (int k = 0; k < weighted.weights[i]; ++k) repeated.add(weighted.x[i], weighted.y[i], 0.25);
  }
  EXPECT_EQ(bagplot(weighted).bag, bagplot(repeated).bag);
}

TEST(Bagplot, IsVerifiedOnDegenerateSamples) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    EXPECT_FALSE(bagplot(degenerate_market(seed)).bag.empty());
  }
}

TEST(Median, WrongOnesAreRejected) {
  Sample sample = small_grid(2, 40, 50);
  sample.add(900, 900);
  const Median right =
      verified(sample, median(sample.customers(), {.usual_contours = true, .bagplot = 3}));
  const auto in_bagplot = [](auto fault) {
    return [=](Median& found) {
      if (found.bagplot) fault(*found.bagplot);
    };
  };
  expect_rejected<Median>(
      sample, right,
      {[](Median& found) { found.regions[0] = found.contours[0]; },
       [](Median& found) { found.regions[0].centre.x += 1; },
       [](Median& found) { found.contours[0].boundary = found.contours[1].boundary; },
       in_bagplot([](Bagplot& plot) { plot.outliers.clear(); }),
       in_bagplot([](Bagplot& plot) { plot.bag[0].x += 0.01; }),
       in_bagplot([](Bagplot& plot) { plot.loop.pop_back(); }),
       in_bagplot([](Bagplot& plot) { plot.between.pop_back(); }),
       in_bagplot([](Bagplot& plot) { plot.factor = 2; })});
}

// Voting

TEST(Core, HoldsExactlyThePointsThatNoWinningCoalitionOverturns) {
  int empty = 0;
  for (std::uint64_t seed = 0; seed < 90; ++seed) {
    const Sample sample = small_grid(seed, 1 + seed % 15);
    const double total = total_of(sample);
    const std::array<std::pair<Quota, double>, 3> rules = {
        {{{}, std::floor(total / 2) + 1},
         {{.share = 2.0 / 3}, std::ceil(2 * total / 3)},
         {{.votes = total}, total}}};
    for (const auto& [quota, needed] : rules) {
      const Core found = verified(sample, core(sample.customers(), quota));
      ASSERT_GE(found.votes_needed.value(), needed);
      empty += found.regions.empty() ? 1 : 0;
      for (int step = 0; step < 15 * 15; ++step) {
        const Vec2 at = {step % 15 / 2.0 - 0.5, std::floor(step / 15.0) / 2 - 0.5};
        const bool is_in = !found.regions.empty() && holds(outline(found.regions[0]), at);
        ASSERT_EQ(is_in, largest_coalition(sample, at) < needed) << seed;
      }
    }
  }
  EXPECT_GT(empty, 20);
}

TEST(Core, RefusesAQuotaThatNoCoalitionHas) {
  const Sample sample = {{0, 0, 1}, {4, 0, 1}, {0, 3, 1}};
  for (const Quota& quota :
       {Quota{.votes = 4}, Quota{.votes = 0}, Quota{.share = 1.5}, Quota{0.5, 2}}) {
    EXPECT_THROW((void)core(sample.customers(), quota), InputError);
  }
}

TEST(Core, WrongOnesAreRejected) {
  const Sample sample = small_grid(2, 15, 50);
  expect_rejected<Core>(
      sample, verified(sample, core(sample.customers(), {.votes = 12})),
      {[](Core& found) { found.regions.clear(); }, [](Core& found) { found.quota.votes = 11; },
       [](Core& found) {
         found.quota.votes = 11, found.votes_needed = {11, 0};
       }});
}

TEST(Yolk, OfATriangleIsBoundedByItsSides) {
  const Sample sample = {{0, 0, 1}, {4, 0, 1}, {0, 3, 1}};
  const YolkResult found = verified(sample, yolk_with_lines(sample.customers()));
  using Lines = std::vector<YolkResult::LimitingLine>;
  EXPECT_EQ(found.limiting_lines, (Lines{{{0, 3}, {4, 0}}, {{0, 0}, {4, 0}}, {{0, 0}, {0, 3}}}));
  ASSERT_EQ(found.tangents.size(), 3);
  for (const auto& [at, angle] : found.tangents)
    EXPECT_NEAR(std::hypot(at.x - 1, at.y - 1), 1, 1e-6);
}

TEST(Yolk, LimitingLinesAreTheMedianLinesThroughTwoVoters) {
  for (std::uint64_t seed = 1; seed < 20; ++seed) {
    Sample sample = shaped_market("uniform", 3 + 2 * seed + seed % 2, seed);
    sample.weights.assign(sample.x.size(), 1);
    const auto at = [&](std::size_t i) { return Vec2{sample.x[i], sample.y[i]}; };
    std::size_t expected = 0;
    for (std::size_t i = 0; i < sample.x.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        std::array<std::size_t, 3> by_side{};
        for (std::size_t k = 0; k < sample.x.size(); ++k)
          ++by_side.at(1 + orientation(at(i), at(j), at(k)));
        expected += 2 * std::max(by_side[0], by_side[2]) <= sample.x.size() ? 1 : 0;
      }
    }
    const YolkResult found = verified(sample, yolk_with_lines(sample.customers()));
    EXPECT_EQ(found.limiting_lines.value_or(std::vector<YolkResult::LimitingLine>()).size(),
              expected)
        << seed;
    for (const auto& [touch, angle] : found.tangents) {
      EXPECT_NEAR(
          2 * std::hypot(touch.x - found.leader.x, touch.y - found.leader.y) / found.min_distance,
          1, 1e-6)
          << seed;
    }
  }
}

TEST(Yolk, IsVerifiedOnDegenerateElectorates) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Sample sample = degenerate_market(seed);
    const YolkResult found = verified(sample, yolk_with_lines(sample.customers()));
    EXPECT_EQ(found.tangents.empty(), found.min_distance == 0);
  }
}

TEST(Yolk, WrongOnesAreRejected) {
  const Sample sample = small_grid(2, 15, 50);
  using Lines = std::vector<YolkResult::LimitingLine>;
  expect_rejected<YolkResult>(sample, verified(sample, yolk_with_lines(sample.customers())),
                              {[](YolkResult& found) { found.min_distance *= 0.99; },
                               [](YolkResult& found) { found.tangents[0].angle += 1; },
                               [](YolkResult& found) { found.limiting_lines = Lines(); },
                               [](YolkResult& found) {
                                 found.limiting_lines = Lines{{{0, 0}, {1, 0}}};
                               }});
}

}  // namespace
}  // namespace standoff::testing
