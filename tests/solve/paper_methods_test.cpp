// The paper's methods, through the public interface.

#include <algorithm>
#include <cmath>
#include <set>

#include "standoff/paper.h"
#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

constexpr std::array kPaperMethods = {Method::kParametric, Method::kLines, Method::kEnumerate,
                                      Method::kLp};

bool takes(Method method, const Sample& sample) {
  return method != Method::kLp || sample.min_distance == 0;
}

std::string loss_by(Method method, const Sample& sample) {
  try {
    return solved(sample, method).follower.weight.text();
  } catch (const InternalError& error) {
    ADD_FAILURE() << method_name(method) << ": " << error.what() << "\n" << sample.text();
    return "unknown";
  }
}

void expect_agreement(const Sample& sample, Method method) {
  EXPECT_EQ(loss_by(method, sample), loss_by(Method::kFast, sample)) << sample.text();
}

std::string refusal(const Sample& sample, Method method) {
  try {
    std::ignore = solved(sample, method);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

std::size_t limit_of(Method method) {
  if (method == Method::kEnumerate) return kMaxEnumerate;
  if (method == Method::kLines) return kMaxLines;
  return method == Method::kLp ? kMaxLp : kMaxParametric;
}

class PaperMethod : public ::testing::TestWithParam<Method> {
 protected:
  /// A size that takes a moment.
  static std::size_t size() {
    if (GetParam() == Method::kEnumerate) return 9;
    return GetParam() == Method::kLines ? 10 : 50;
  }
  static Sample market(std::string_view shape, std::size_t customers) {
    Sample sample = shaped_market(shape, customers);
    if (GetParam() == Method::kLp) sample.min_distance = 0;
    return sample;
  }
};

TEST_P(PaperMethod, GivesTheKnownLosses) {
  for (const Case& known : read_cases(bundled("plane.jsonl"))) {
    if (!takes(GetParam(), known.sample)) continue;
    EXPECT_EQ(loss_by(GetParam(), known.sample), known.loss.text()) << known.name;
  }
}

TEST_P(PaperMethod, AgreesWithFastOnEveryShape) {
  std::vector<std::string_view> shapes(kOrdinaryShapes.begin(), kOrdinaryShapes.end());
  shapes.insert(shapes.end(), kAwkwardShapes.begin(), kAwkwardShapes.end());
  for (const std::string_view shape : shapes) {
    SCOPED_TRACE(shape);
    // There every comparison is a near tie that only exact arithmetic settles.
    const std::size_t customers = shape == "rounded_line" ? 3 + size() / 8 : size();
    expect_agreement(market(shape, customers), GetParam());
  }
}

// Takes minutes. Run it with --gtest_also_run_disabled_tests.
TEST_P(PaperMethod, DISABLED_AgreesWithFastAtItsLimit) {
  const std::size_t limit = limit_of(GetParam());
  const auto side = static_cast<std::size_t>(std::sqrt(static_cast<double>(limit)));
  expect_agreement(market("grid", side * side), GetParam());
  expect_agreement(market("uniform", limit), GetParam());
}

TEST_P(PaperMethod, CopesWithHugeAndTinyCoordinates) {
  for (const double scale : {1e99, 1e-200}) {
    Sample sample = market("gaussian", 5);
    for (double& x : sample.x) x *= scale;
    for (double& y : sample.y) y *= scale;
    sample.min_distance *= scale;
    expect_agreement(sample, GetParam());
  }
}

// Lemma 5 promises an optimum among crossings, but one circle crosses nothing.
TEST_P(PaperMethod, SolvesALoneCustomer) {
  const Sample sample({{3, 4, 2}, {3, 4, 1}, {9, 9, 0}}, GetParam() == Method::kLp ? 0 : 1);
  EXPECT_EQ(loss_by(GetParam(), sample), "0");
}

TEST_P(PaperMethod, RefusesTooManyPositionsAndPointsToFast) {
  const std::string message = refusal(market("uniform", limit_of(GetParam()) + 1), GetParam());
  EXPECT_NE(message.find("at most " + std::to_string(limit_of(GetParam()))), std::string::npos);
  EXPECT_NE(message.find("fast"), std::string::npos) << message;
  expect_agreement(market("repeats", 3 * limit_of(GetParam())), GetParam());
}

TEST_P(PaperMethod, ReportsProgressAndStopsWhenAsked) {
  const Sample sample = market("gaussian", limit_of(GetParam()) / 20 + 10);
  std::set<std::string> stages;
  const Options options = {.min_distance = sample.min_distance,
                           .method = GetParam(),
                           .progress =
                               [&](const Progress& progress) {
                                 if (!progress.fraction) return;
                                 EXPECT_TRUE(*progress.fraction >= 0 && *progress.fraction <= 1);
                                 stages.emplace(progress.stage);
                               },
                           .cancelled = [&] { return stages.size() == 2; }};
  EXPECT_THROW(std::ignore = solve(sample.customers(), options), Cancelled);
}

INSTANTIATE_TEST_SUITE_P(Paper, PaperMethod, ::testing::ValuesIn(kPaperMethods),
                         [](const auto& test) { return std::string(method_name(test.param)); });

TEST(PaperMethods, LpRefusesAGapAndSaysWhy) {
  const std::string message = refusal(Sample({{0, 0, 1}, {4, 0, 1}}, 1), Method::kLp);
  EXPECT_NE(message.find("no linear program"), std::string::npos) << message;
}

TEST(PaperMethods, EnumerateSweepsEveryCandidate) {
  // A triangle's 6 tangents cross in 12 points and touch circles in 12. Its corners make 27.
  const Counts counts =
      solved(Sample({{0, 0, 1}, {40, 0, 2}, {0, 30, 4}}, 2), Method::kEnumerate).counts;
  EXPECT_EQ(counts.at("candidates"), 27);
  EXPECT_GE(counts.at("search_evaluations"), 27);
}

TEST(PaperMethods, ParametricNeedsFewDecisionsEvenWithoutAnEarlyEnd) {
  const Counts counts = solved(shaped_market("wide_weights", 120), Method::kParametric).counts;
  EXPECT_FALSE(counts.contains("strong_centroids") || counts.contains("conditional_centroids"));
  EXPECT_EQ(counts.at("tangents"), 120 * 119);
  EXPECT_GT(counts.at("circle_sequences"), 0);
  // The 10^8 crossings need log₂ of that many at the least.
  EXPECT_GE(counts.at("line_decisions"), 15);
  EXPECT_LE(counts.at("line_decisions"), 80);
}

TEST(PaperMethods, ParametricCountsTheCentroidsThatEndItEarly) {
  std::set<std::string> seen;
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    for (const auto& count : solved(degenerate_market(seed), Method::kParametric).counts) {
      seen.insert(count.first);
    }
  }
  EXPECT_TRUE(seen.contains("strong_centroids"));
  EXPECT_TRUE(seen.contains("conditional_centroids"));
}

TEST(PaperMethods, ParametricKeepsToItsBoundsAsTheMarketGrows) {
  for (const std::size_t size : {60, 240}) {
    const Counts counts = solved(shaped_market("wide_weights", size), Method::kParametric).counts;
    const auto count = [&](const char* name) { return static_cast<double>(counts.at(name)); };
    // A quicksort of m tangents expects 2 m ln m comparisons, and decides O(log m) lines.
    const double logarithm = std::log(count("tangents"));
    EXPECT_LT(count("tangent_comparisons"), 2.5 * count("tangents") * logarithm) << size;
    EXPECT_LT(count("line_decisions"), 8 * logarithm) << size;
  }
}

TEST(PaperMethods, ParametricAgreesWithFastOnRealMarkets) {
  const std::filesystem::path folder = shared("data/markets");
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << folder << " is absent";
  for (const auto& [name, distance] :
       {std::pair{"grid_berlin_1km.csv", 2000.0}, std::pair{"cvrp_X-n1001-k43.csv", 50.0}}) {
    Sample sample = read_market(folder / name);
    sample.min_distance = distance;
    expect_agreement(sample, Method::kParametric);
  }
}

}  // namespace
}  // namespace standoff::testing
