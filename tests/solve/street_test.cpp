#include "solve/fast/degenerate/street_search.h"
#include "solve/fast/degenerate/stretch.h"
#include "solve/fast/fast.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

TEST(Street, MarketsWithOneAreSolvedWithAProof) {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    solved(street_market(seed, 6'000));
  }
}

TEST(Street, TheSearchAlongItAgreesWithTheSearchOfThePlane) {
  int on_street = 0;
  for (std::uint64_t seed = 100; seed < 140; ++seed) {
    const Sample sample = street_market(seed, 5'000);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(0);
    ReductionStack confined(instance);
    const std::optional<Optimum> optimum = search_street(confined, work);
    if (!optimum) {
      EXPECT_EQ(confined.reductions(), 0U) << seed;
      continue;
    }
    ++on_street;
    ReductionStack stack(instance);
    EXPECT_EQ(optimum->reply.loss, find_optimum(stack, work).reply.loss) << seed;
  }
  EXPECT_GE(on_street, 15);
}

TEST(Street, OneThatHoldsTheOptimumTakesFewPasses) {
  constexpr std::int64_t kSize = 100'000;
  for (const std::string_view shape : {"street", "rounded_line_through_0"}) {
    Sample sample = shaped_market(shape, kSize);
    sample.min_distance = 0;
    const Result result = solved(sample);
    EXPECT_FALSE(result.leader.rounded()) << shape;
    EXPECT_LT(result.counts.at("customers_read"), 40 * kSize) << shape;
    EXPECT_LT(result.counts.at("ends_sorted"), kSize / 2) << shape;
  }
}

TEST(Street, APrintableSiteIsFoundOnALightOneInARoundedLine) {
  for (const std::uint64_t seed : {29, 81}) {
    EXPECT_FALSE(solved(street_market(seed, 100'000)).leader.rounded()) << seed;
  }
}

TEST(Street, ALineWithASimpleSlopeIsStretchedWithNoRounding) {
  const Sample sample = shaped_market("rounded_line_through_0", 500);
  Work work;
  const Market market(sample.customers(), work);
  const Instance instance = market.instance(0);
  const Stretched stretched = Stretched::of(instance, work).value();
  ASSERT_TRUE(stretched.is_exact());
  const WeightedPoints images = stretched.instance().points;
  for (std::size_t i = 0; i < images.size; ++i) {
    const RealVec customer = vec_cast<Real>(instance.points.at(i));
    const RealVec image = vec_cast<Real>(images.at(i));
    EXPECT_TRUE(stretched.map().image_of(customer) == image) << i;
    EXPECT_TRUE(stretched.map().original_of(image) == customer) << i;
  }
}

}  // namespace
}  // namespace standoff::testing
