#include <utility>

#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

struct RealMarket {
  const char* name;
  /// The side of a grid's cells, or about the gap between neighbours.
  double step;
};

class RealMarkets : public ::testing::TestWithParam<RealMarket> {};

TEST_P(RealMarkets, AreSolvedWithAProofAtFourDistances) {
  const auto file = shared("data/markets") / (std::string(GetParam().name) + ".csv");
  if (!exists(file)) GTEST_SKIP() << file << " is absent";
  Sample sample = read_market(file);
  double share = 0;
  for (const int steps : {0, 1, 2, 30}) {
    sample.min_distance = steps * GetParam().step;
    const double before = std::exchange(share, solved(sample).leader.share);
    EXPECT_GE(share, before);
  }
}

INSTANTIATE_TEST_SUITE_P(
    Planar, RealMarkets,
    ::testing::Values(RealMarket{"cvrp_Leuven1", 10}, RealMarket{"cvrp_X-n1001-k43", 10},
                      RealMarket{"cvrp_X-n101-k25", 10}, RealMarket{"grid_berlin_1km", 1000},
                      RealMarket{"grid_germany_1km", 1000}, RealMarket{"grid_reunion_200m", 200},
                      RealMarket{"senate_114_ideal_points", 0.03125},
                      RealMarket{"soho_cholera_deaths", 10}),
    [](const auto& market) { return std::to_string(market.index); });

}  // namespace
}  // namespace standoff::testing
