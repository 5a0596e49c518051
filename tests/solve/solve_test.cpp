#include <hwy/targets.h>

#include <cmath>
#include <future>
#include <thread>

#include "market/sample.h"
#include "solve/finish/finish.h"
#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

std::string loss_of(const Result& result) { return result.follower.weight.text(); }

/// With no floating-point proposal.
Result solved_exactly(const Sample& sample) {
  Work work;
  const Market market(sample.customers(), work);
  const Instance instance = market.instance(sample.min_distance);
  ReductionStack stack(instance);
  const Optimum optimum =
      search(stack, vec_cast<Real>(instance.box.least), Proposals::kExactOnly, work);
  Result result = finish(market, sample.min_distance, stack, optimum, work);
  expect_verified(sample, result);
  return result;
}

void expect_known_losses(const std::filesystem::path& file, Result (*method)(const Sample&)) {
  for (const Case& known : read_cases(file)) {
    EXPECT_EQ(loss_of(method(known.sample)), known.loss.text()) << known.name;
  }
}

Result solved_fast(const Sample& sample) { return solved(sample); }

TEST(Solve, GivesTheKnownLosses) { expect_known_losses(bundled("plane.jsonl"), solved_fast); }

TEST(Solve, TheExactLoopAloneGivesTheKnownLosses) {
  expect_known_losses(bundled("plane.jsonl"), solved_exactly);
}

TEST(Solve, GivesThePublishedLosses) {
  const std::filesystem::path file = shared("cases/published.jsonl");
  if (!exists(file)) GTEST_SKIP() << file << " is absent";
  expect_known_losses(file, solved_fast);
  expect_known_losses(file, solved_exactly);
}

TEST(Solve, OneCustomerIsKept) {
  const Result result = solved({{3, 4, 2}});
  EXPECT_EQ(loss_of(result), "0");
  EXPECT_EQ((Point{result.leader.x, result.leader.y}), (Point{3, 4}));
  EXPECT_TRUE(result.proof.value().directions.empty());
}

TEST(Solve, TwoCustomersAreBothKeptOnceRSpansThem) {
  EXPECT_EQ(loss_of(solved(Sample({{0, 0, 1}, {3, 4, 2}}, 4.999))), "1");
  const Result result = solved(Sample({{0, 0, 1}, {3, 4, 2}}, 5));
  EXPECT_EQ(loss_of(result), "0");
  EXPECT_EQ((Point{result.leader.x, result.leader.y}), (Point{1.5, 2}));
}

TEST(Solve, CustomersInOnePlaceOrWithoutWeightCostNothing) {
  EXPECT_EQ(loss_of(solved({{1, 1, 1}, {1, 1, 2}, {9, 9, 0}, {1, 1, 3}})), "0");
}

TEST(Solve, DecimalsMeanWhatWasTyped) {
  EXPECT_EQ(loss_of(solved({{0.1, 0.3, 0.1}, {0.2, 0.2, 0.2}, {0.3, 0.1, 0.3}})), "0.3");
  EXPECT_EQ(loss_of(solved(Sample({{0.1, 0, 1}, {0.4, 0, 1}}, 0.3))), "0");
}

TEST(Solve, FifteenDigitsAreDecimalAtAnySizeAndSixteenAtNone) {
  for (int exponent = -40; exponent <= 20; ++exponent) {
    const auto is_decimal = [&](const std::string& digits, int finer) {
      const auto number = [](const std::string& units, int power) {
        return std::stod(units + "e" + std::to_string(power));
      };
      const Sample sample(
          {{number(digits, exponent), 0, 1}, {0, number("7", exponent - finer), 1}});
      Work work;
      return Market(sample.customers(), work).is_decimal();
    };
    for (const std::string digits : {"100000000000000", "999999999999999"}) {
      EXPECT_TRUE(is_decimal(digits, 0)) << digits << "e" << exponent;
      EXPECT_FALSE(is_decimal(digits, 1)) << digits << "e" << exponent;
    }
  }
}

TEST(Solve, TheCentreOfAnEvenGridKeepsHalf) {
  Sample grid = shaped_market("even_grid", 100);
  grid.min_distance = 0;
  EXPECT_EQ(solved(grid).leader.weight.text(), "50");
}

TEST(Solve, AnOptimumThatCannotBePrintedComesWithItsFormulas) {
  // The diagonals cross at (6/7, 6/7).
  const Result result = solved({{0, 0, 1}, {2, 0, 1}, {5, 5, 1}, {0, 1.5, 1}});
  EXPECT_EQ(result.leader.weight.text(), "2");
  EXPECT_EQ(result.leader.exact.value().x, "6/7");
  EXPECT_EQ(result.leader.weight_when_rounded.value().text(), "1");
}

TEST(Solve, FindsARegionRoundAnIrrationalPointThatHoldsNoDouble) {
  // The triangle's inner circle has the diameter 2 - √2 = 0.58578643762690495…
  Sample sample({{1000, 1000, 1}, {1001, 1000, 1}, {1000, 1001, 1}}, 0.585786437626905);
  const Result result = solved(sample);
  EXPECT_EQ(loss_of(result), "1");
  EXPECT_TRUE(result.leader.rounded());
  sample.min_distance = 0.585786437626904;
  EXPECT_EQ(loss_of(solved(sample)), "2");
}

TEST(Solve, PrefersASiteWellInsideTheOptimalRegion) {
  // The optimal sites are the triangle, whose inner circle has radius 1.
  EXPECT_GT(solved({{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}).leader.slack, 0.85);
}

TEST(Solve, ACrowdedGridStillHasSlack) {
  EXPECT_GT(solved(shaped_market("even_grid", 250'000)).leader.slack, 0);
}

TEST(Solve, CoordinatesMayBeHugeOrTiny) {
  for (const double size : {1e-300, 1e-30, 1e30, 1e99}) {
    const Sample square({{0, 0, 1}, {size, 0, 1}, {size, size, 1}, {0, size, 1}});
    EXPECT_EQ(loss_of(solved(square)), "2") << size;
  }
}

class Shape : public ::testing::TestWithParam<std::string_view> {};

TEST_P(Shape, IsSolvedWithAProof) {
  for (const std::size_t size : {2'500, 30'000}) {
    Sample sample = shaped_market(GetParam(), size);
    solved(sample);
    sample.min_distance = 0;
    solved(sample);
  }
}

std::string shape_name(const ::testing::TestParamInfo<std::string_view>& info) {
  return std::string(info.param);
}
INSTANTIATE_TEST_SUITE_P(Ordinary, Shape, ::testing::ValuesIn(kOrdinaryShapes), shape_name);
INSTANTIATE_TEST_SUITE_P(Awkward, Shape, ::testing::ValuesIn(kAwkwardShapes), shape_name);

TEST(Solve, LargeMarketsFullOfTiesAreSolvedWithAProof) {
  for (std::uint64_t seed = 0; seed < 25; ++seed) {
    SCOPED_TRACE(seed);
    solved(large_degenerate_market(seed));
  }
}

TEST(Solve, ThinMarketsAreSolvedWithAProof) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    solved(thin_market(seed, 2'500));
  }
}

TEST(Solve, BandsOfRoundedLinesTakeFewExactSteps) {
  std::int64_t in_all = 0;
  for (const std::uint64_t seed : {837, 2380}) {
    const std::int64_t steps = solved(large_degenerate_market(seed)).counts["exact_steps"];
    EXPECT_LT(steps, 200) << seed;
    in_all += steps;
  }
  // An optimum that is a single point takes some, so the count is known by this name.
  EXPECT_GT(in_all + solved(Sample({{0, 0, 1}, {6, 0, 1}, {0, 8, 1}}, 4)).counts["exact_steps"], 0);
}

TEST(Solve, PopulationFilesTakeFewPasses) {
  for (const std::string_view shape : kCensusShapes) {
    const bool has_cliffs = shape == "noisy_raster";
    double passes = 0;
    const int seeds = has_cliffs ? 4 : 1;
    for (int seed = 1; seed <= seeds; ++seed) {
      Sample sample = shaped_market(shape, 100'000, seed);
      for (const double distance : {sample.min_distance, 0.0}) {
        sample.min_distance = distance;
        passes += static_cast<double>(solved(sample).counts.at("customers_read")) /
                  static_cast<double>(sample.x.size());
      }
    }
    EXPECT_LT(passes / (2 * seeds), has_cliffs ? 14 : 9) << shape;
  }
}

TEST(Solve, AnEstimateThatStallsInAShortValleyIsHandedToTheSearch) {
  constexpr std::int64_t kSize = 1'000'000;
  Sample sample = shaped_market("gaussian", kSize, 6);
  sample.min_distance *= 3;
  EXPECT_LT(solved(sample).counts.at("customers_read"), 15 * kSize);
}

TEST(Solve, WholeCoordinatesWithDecimalsAreTheSameMarket) {
  Sample whole = shaped_market("noisy_raster", 3000);
  Sample typed = whole;
  for (double& x : typed.x) x /= 1000;
  for (double& y : typed.y) y /= 1000;
  Customers scaled = whole.customers();
  scaled.decimals = 3;
  EXPECT_EQ(scaled.position(7), typed.customers().position(7));
  const Result result = solve(scaled, {.min_distance = 0.35});
  EXPECT_TRUE(verify(typed.customers(), result).accepted);
  scaled.decimals = 23;
  EXPECT_THROW((void)solve(scaled), InputError);
}

TEST(Solve, WeightsKeepTheirDecimalsWhileTheyFitTogether) {
  const auto total = [](double a, double b) {
    const Result result = solved(Sample({{0, 0, a}, {1, 0, b}}));
    return std::pair(result.total_weight.text(), result.weights_rounded);
  };
  using Total = std::pair<std::string, bool>;
  EXPECT_EQ(total(12345.678, 1.2345678e-7), Total("12345.67800012345678", false));
  EXPECT_EQ(total(9.2233720368e18, 1), Total("9223372036800000001", false));
  EXPECT_TRUE(total(9.2233720369e18, 1).second);
}

TEST(Solve, LinesAndSliversTakeFewPasses) {
  constexpr std::int64_t kSize = 100'000;
  for (const std::string_view shape : {"few_lines", "sliver_as_wide_as_r"}) {
    EXPECT_LT(solved(shaped_market(shape, kSize)).counts.at("customers_read"), 50 * kSize) << shape;
  }
}

TEST(Solve, ADistanceMayBeAsSmallAsASliversWidth) {
  for (const auto& [shape, width] : {std::pair("rounded_line", 1e-17), std::pair("sliver", 1e-9)}) {
    Sample sample = shaped_market(shape, 60);
    for (const double part : {0.1, 1.0}) {
      sample.min_distance = part * width;
      solved(sample);
    }
  }
}

TEST(Solve, ManyCustomersOnALineAreSolvedAsAFew) {
  EXPECT_GT(solved(shaped_market("gaussian", 2'000)).counts.at("folds"), 0);
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Sample sample;
    const auto random = [&](std::uint64_t limit) {
      return static_cast<double>(scrambled(seed << 20 | 2 * sample.x.size() | limit % 2) % limit);
    };
    while (sample.x.size() < 2'000) {
      const double t = random(1'500);
      sample.add(seed % 2 == 0 ? 3 * t : 7, -4 * t, sample.x.size() == 9 ? 40 * seed : random(3));
    }
    sample.min_distance = seed % 3 == 0 ? 0 : 20 * random(seed * 10 + 1);
    EXPECT_FALSE(solved(sample).counts.contains("folds"));
  }
}

TEST(Solve, EveryVectorTargetGivesTheSameLoss) {
  for (const std::string_view shape : kOrdinaryShapes) {
    const Sample sample = shaped_market(shape, 20'000);
    const std::string loss = loss_of(solved(sample));
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      const Result result = solve(sample.customers(), {.min_distance = sample.min_distance});
      hwy::SetSupportedTargetsForTest(0);
      EXPECT_EQ(loss_of(result), loss) << shape << " on " << hwy::TargetName(target);
    }
  }
}

auto printed_parts(const Result& result) {
  return std::tuple(result.leader.x, result.leader.y, result.leader.slack, result.follower.x,
                    result.follower.y, loss_of(result), result.proof.value().directions);
}

TEST(Solve, TheResultDoesNotDependOnThreads) {
  for (const std::string_view shape : kOrdinaryShapes) {
    const Sample sample = shaped_market(shape, 150'000);
    for (const double distance : {0.0, sample.min_distance}) {
      const auto on = [&](int threads) {
        return printed_parts(
            solve(sample.customers(), {.min_distance = distance, .threads = threads}));
      };
      const auto alone = on(1);
      std::future<decltype(on(1))> beside = std::async(std::launch::async, on, 3);
      EXPECT_EQ(on(2), alone) << shape;
      EXPECT_EQ(beside.get(), alone) << shape;
    }
  }
}

TEST(Solve, HooksRunOnTheCallingThreadAndCanStopIt) {
  const Sample sample = shaped_market("gaussian", 100'000);
  const std::thread::id caller = std::this_thread::get_id();
  int reports = 0;
  Options options;
  options.progress = [&](const Progress& progress) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    EXPECT_FALSE(progress.stage.empty());
    ++reports;
  };
  options.cancelled = [&] { return reports >= 5; };
  EXPECT_THROW((void)solve(sample.customers(), options), Cancelled);
  EXPECT_EQ(reports, 5);
}

TEST(Solve, RefusesUnusableInputByName) {
  const auto refuses = [](const Sample& sample, const char* words) {
    try {
      (void)solve(sample.customers(), {.min_distance = sample.min_distance});
      ADD_FAILURE() << "accepted: " << words;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  };
  refuses(Sample(), "no customers");
  refuses({{0, 0, 0}}, "total weight is 0");
  refuses({{0, 0, 1}, {1, 1, -1}}, "customer 2 has the weight -1");
  refuses({{0, 0, 1}, {1, NAN, 1}}, "customer 2 has y = nan");
  refuses({{INFINITY, 0, 1}}, "customer 1 has x = inf");
  refuses(Sample({{0, 0, 1}}, -1), "minimal distance is -1");
}

}  // namespace
}  // namespace standoff::testing
