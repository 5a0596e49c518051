// Strains the chain's floating-point filters with input that is within a few roundings of a tie.

#include <gtest/gtest.h>

#include <random>

#include "chain/cells.h"
#include "support/markets.h"

namespace standoff::chain {
namespace {

class Strain : public ::testing::Test {
 protected:
  double uniform() { return std::uniform_real_distribution(-1.0, 1.0)(random_); }
  /// Of any size from 2^-20 to 2^20, so that some differences cancel and some do not.
  Vec2 point() {
    return std::ldexp(1.0, static_cast<int>(20 * uniform())) * Vec2{uniform(), uniform()};
  }
  static Real squared(const RealVec& a) { return dot(a, a); }
  static Real absolute(const Real& a) { return std::max(a, -a); }

  std::mt19937_64 random_{1};
};

TEST_F(Strain, AWindowNeverMisjudgesACircleThroughItsNearestOrFurthestPoint) {
  int unpadded_errors = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const Vec2 extent = point();
    const Window window(point(), {std::abs(extent.x), std::abs(extent.y)});
    const Vec2 centre = point();
    const RealVec step = vec_cast<Real>(centre) - vec_cast<Real>(window.centre());
    const RealVec offset = {absolute(step.x), absolute(step.y)};
    const RealVec half = vec_cast<Real>(window.half());
    const RealVec gap = {std::max(offset.x - half.x, Real()), std::max(offset.y - half.y, Real())};
    // A squared radius may be out by six roundings.
    const double touching = squared(gap).to_double() * (1 - 0x1p-51);
    const double holding = squared(offset + half).to_double() * (1 + 0x1p-51);
    EXPECT_TRUE(window.may_meet(centre, touching));
    EXPECT_FALSE(window.is_within(centre, holding));
    const Vec2 far = to_double(offset) + window.half();
    unpadded_errors += dot(far, far) < holding ? 1 : 0;
  }
  EXPECT_GT(unpadded_errors, 1000);
}

TEST_F(Strain, AWindowNeverMissesASegmentThatGrazesItsCorner) {
  int meetings = 0;
  for (int trial = 0; trial < 4000; ++trial) {
    const Window window(point(), {1, 1});
    const Vec2 slope = point();
    const Vec2 along = {std::abs(slope.x), -std::abs(slope.y)};
    const Vec2 from = window.centre() + window.half() - 3.0 * along;
    const Vec2 to = window.centre() + window.half() + along;
    const RealVec corner = vec_cast<Real>(window.centre()) + RealVec{1, 1};
    const RealVec a = vec_cast<Real>(from) - corner;
    const RealVec b = vec_cast<Real>(to) - corner;
    if (cross(a, b).sign() < 0 || !(a.x < 0 && b.y < 0)) continue;
    ++meetings;
    EXPECT_TRUE(window.may_meet(from, to));
  }
  EXPECT_GT(meetings, 1000);
}

// The outlets are decimals far from the origin, which no double holds, and the customers are on
// their bisectors or one unit in the last place away.
TEST_F(Strain, OutletsThatAreNotDoublesHaveTheRightCustomersAndCircles) {
  testing::Sample sample;
  for (int i = 0; i < 12 * 12; ++i) sample.add(1e12 + i % 12, 1e12 + std::floor(i / 12.0));
  Work work;
  const Market market(sample.customers(), work);
  std::vector<Point> listed;
  for (int k = 0; k < 60; ++k) {
    const auto place = [&] { return (1e13 + std::round(55 + 55 * uniform())) / 10; };
    listed.push_back({place(), place()});
  }
  const Outlets outlets(market, listed);
  const Discs discs(merge_repeats(market.points()).points(), outlets, {}, work);
  int ties = 0;
  for (std::size_t i = 0; i < discs.all().size(); ++i) {
    const Disc disc = discs.all()[i];
    EXPECT_EQ(disc.owner, outlets.nearest(vec_cast<Real>(disc.centre)));
    ties += disc.tie != 0 ? 1 : 0;
    const Window at_outlet = discs.probe(Window(outlets[disc.owner]));
    EXPECT_TRUE(crosses(disc, at_outlet));
  }
  EXPECT_GT(ties, 0);
}

// The only direction from the outlet that takes both customers is narrower than a rounding.
TEST_F(Strain, NextToAnOutletNoDirectionIsTooNarrow) {
  for (int trial = 0; trial < 100; ++trial) {
    const Vec2 first = point();
    const testing::Sample sample = {{first.x, first.y, 1},
                                    {-first.x, std::nextafter(-first.y, 0.0), 1},
                                    {-2 * first.x, 2 * std::nextafter(-first.y, 0.0), 1}};
    const std::vector<Point> outlets = {{0, 0}};
    const ChainResult result = respond_to_chain(sample.customers(), {outlets});
    EXPECT_EQ(result.sites.at(0).weight.text(), "3") << sample.text();
  }
}

}  // namespace
}  // namespace standoff::chain
