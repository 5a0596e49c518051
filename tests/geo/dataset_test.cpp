#include "io/geo/dataset.h"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "standoff/standoff.h"

namespace standoff::io {
namespace {

Dataset large_market(double spread, bool keep_columns) {
  std::mt19937_64 engine(1);
  std::normal_distribution<> normal;
  Layer layer;
  for (int i = 0; i < 600'000; ++i) {
    layer.x.push_back(std::round(1e5 * normal(engine)));
    layer.y.push_back(std::round(1e5 * normal(engine)));
    layer.weights.push_back(spread > 0 ? std::exp(spread * normal(engine)) : i % 1000 / 100.0);
  }
  ReadOptions options;
  options.keep_columns = keep_columns;
  return make_dataset(std::move(layer), options);
}

TEST(Dataset, KeepsOneArrayOfWeightsWithTheSameAnswer) {
  for (const double spread : {0, 3}) {
    const Dataset lean = large_market(spread, false);
    const Dataset full = large_market(spread, true);
    ASSERT_TRUE(lean.customers.weights.empty());
    ASSERT_FALSE(full.customers.weights.empty());
    const Result expected = respond(full.customers.customers(), {1, 2});
    const Result result = respond(lean.customers.customers(), {1, 2});
    EXPECT_EQ(result.total_weight, expected.total_weight);
    EXPECT_EQ(result.follower.weight, expected.follower.weight);
    EXPECT_EQ(expected.weights_rounded, spread > 0);
    EXPECT_EQ(lean.customers.weights_rounded, spread > 0);
    const double unit = spread > 0 ? std::pow(10, lean.customers.weight_exponent) : 0;
    for (std::size_t row = 0; row < 2000; ++row) {
      ASSERT_NEAR(lean.customers.weight(row), full.customers.weight(row), unit);
    }
  }
}

TEST(Dataset, KeepsWholeCoordinatesAndGivesBackTheSamePositions) {
  std::mt19937_64 engine(1);
  std::vector<Point> typed(1000);
  Layer layer;
  for (Point& point : typed) {
    point = {static_cast<double>(engine() % 999'999'999'999'999) / 1e4,
             -static_cast<double>(engine() % 1'000'000) / 10};
    layer.x.push_back(point.x);
    layer.y.push_back(point.y);
  }
  const Dataset market = make_dataset(std::move(layer), {});
  EXPECT_EQ(market.customers.customers().decimals, 4);
  EXPECT_EQ(row_positions(market.customers), typed);
  EXPECT_EQ(market.customers.subset(std::vector<std::size_t>{5}).x[0], typed[5].x);
}

}  // namespace
}  // namespace standoff::io
