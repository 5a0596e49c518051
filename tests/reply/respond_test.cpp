#include <numeric>

#include "support/checks.h"

namespace standoff::testing {
namespace {

Result reply_to(const Sample& sample, Point leader) {
  Result result = respond(sample.customers(), leader, {.min_distance = sample.min_distance});
  expect_verified(sample, result);
  return result;
}

void expect_range(const AngleRange& range, double from, double to) {
  EXPECT_NEAR(range.from, from, 1e-9);
  EXPECT_NEAR(range.to, to, 1e-9);
}

TEST(Respond, GivesTheAnglesAndTheWedgeOfOneCustomer) {
  const ReplyAngles angles = reply_to(Sample({{0, 2, 1}}, 2), {0, 0}).angles.value();
  ASSERT_EQ(angles.best_angles.size(), 1U);
  expect_range(angles.best_angles[0], 30, 150);
  expect_range(angles.covering_angle, 30, 150);
  expect_range(angles.wedge.value(), 60, 120);
}

TEST(Respond, FindsAStrongCentroid) {
  const Result result = reply_to({{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}, {1, 1});
  EXPECT_EQ(result.follower.weight.text(), "2");
  const ReplyAngles& angles = result.angles.value();
  EXPECT_EQ(angles.best_angles.size(), 3U);
  EXPECT_GT(angles.covering_angle.to - angles.covering_angle.from, 180);
  EXPECT_FALSE(angles.wedge);
}

TEST(Respond, ATieGoesToTheLeader) {
  EXPECT_EQ(reply_to(Sample({{3, 4, 1}}, 10), {0, 0}).follower.weight.text(), "0");
  EXPECT_EQ(reply_to(Sample({{3, 4, 1}}, 9.99999999999999), {0, 0}).follower.weight.text(), "1");
}

TEST(Respond, AgreesWithThePlainCheckOnLargeMarkets) {
  for (const std::string_view shape : {"clustered", "grid", "few_lines", "circle"}) {
    const Sample sample = shaped_market(shape, 10'000);
    for (const std::size_t row : {0, 5'050}) reply_to(sample, {sample.x[row], sample.y[row]});
  }
}

TEST(Respond, ListsEveryBestAngleOfAGrid) {
  Sample grid = shaped_market("odd_grid", 1681);
  grid.min_distance = 0;
  std::size_t lines_of_sight = 0;
  for (int i = 0; i < 1681; ++i) lines_of_sight += std::gcd(i % 41 - 20, i / 41 - 20) == 1 ? 1 : 0;
  EXPECT_EQ(reply_to(grid, {20, 20}).angles.value().best_angles.size(), lines_of_sight);
}

TEST(Respond, SortsFewArcEnds) {
  const Result result = reply_to(shaped_market("gaussian", 100'000), {0.25, 0.5});
  EXPECT_LT(result.counts.at("ends_sorted"), 4'000);
  EXPECT_FALSE(result.counts.contains("exact_comparisons"));
  // These arcs all end at one direction, so their order is looked into.
  const Sample tied({{1, 7, 1}, {1, 9, 1}, {-1, 3, 1}}, 2);
  EXPECT_TRUE(reply_to(tied, {0, 0}).counts.contains("exact_comparisons"));
}

}  // namespace
}  // namespace standoff::testing
