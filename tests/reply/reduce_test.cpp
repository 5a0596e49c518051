#include "reply/reduce.h"

#include <hwy/targets.h>

#include <random>

#include "proof/plain_loss.h"
#include "reply/best_reply.h"
#include "reply/cancel_antipodal.h"
#include "reply/half_plane.h"
#include "solve/fast/degenerate/axis.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

/// With no frame and no reduction.
Reply plain_reply(Instance instance, const RealVec& site, Work& work) {
  instance.frame = {};
  return sweep(ReducedProblem(instance), site, ApproxSite(instance, site), Spans::kAll, work);
}

TEST(Reduction, GivesTheSameLossAsTheWholeMarketInItsTrustRegion) {
  for (const std::string_view shape : kOrdinaryShapes) {
    const Sample sample = shaped_market(shape, 10'000);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(sample.min_distance);
    const ReducedProblem whole(instance);
    for (std::size_t row = 1; row < 10'000; row += 1'237) {
      const ApproxSite centre(instance, vec_cast<Real>(instance.points.at(row)));
      const double reach = sample.min_distance / static_cast<double>(20 + row % 200);
      const Mass min_valid_loss =
          Histogram(whole, centre, reach, Certainty::kSurely, work).peak().taken;
      const std::optional<ReducedProblem> reduced = reduce(
          Histogram(whole, centre, reach, Certainty::kPossibly, work), min_valid_loss, 100, work);
      ASSERT_TRUE(reduced) << shape << row;
      for (Ticks direction = 0; direction < kTurn; direction += kTurn / 5) {
        const RealVec site =
            vec_cast<Real>(centre.high + 0.999 * reach * unit(direction_at(direction)));
        EXPECT_EQ(best_reply(*reduced, site, work).loss,
                  sweep(whole, site, ApproxSite(instance, site), Spans::kExtremes, work).loss);
      }
    }
  }
}

/// Reduces round a segment through a customer, and tries sites on the rim of that reach.
void expect_sound_stadium(const Instance& instance, std::size_t row, const TrustRegion& reach,
                          Work& work) {
  const ReducedProblem whole(instance);
  const RealVec centre = vec_cast<Real>(instance.points.at(row));
  const ApproxSite approx(instance, centre, reach.span);
  const Mass min_valid_loss =
      Histogram(whole, approx, reach.radius, Certainty::kSurely, work).peak().taken;
  const std::optional<ReducedProblem> reduced =
      reduce(Histogram(whole, approx, reach.radius, Certainty::kPossibly, work), min_valid_loss,
             100, work);
  ASSERT_TRUE(reduced);
  for (const auto& [along, across] : {Vec2{1, 1}, Vec2{-1, -1}, Vec2{0.3, -1}}) {
    const Vec2 aside = 0.99 * across * reach.radius * turned(reach.axis());
    const RealVec site = centre + vec_cast<Real>(along * reach.span) + vec_cast<Real>(aside);
    const Mass loss = plain_reply(instance, site, work).loss;
    EXPECT_LE(min_valid_loss, loss);
    EXPECT_EQ(best_reply(*reduced, site, work).loss, loss);
  }
}

TEST(Reduction, MayBeValidAlongASegment) {
  for (const std::string_view shape : {"gaussian", "grid", "few_lines"}) {
    const Sample sample = shaped_market(shape, 5'000);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(sample.min_distance);
    for (std::size_t row = 1; row < 5'000; row += 1'237) {
      SCOPED_TRACE(std::string(shape) + std::to_string(row));
      const double length = instance.gamma.to_double() / static_cast<double>(1 + row % 20);
      const Vec2 axis = unit(direction_at(static_cast<Ticks>(row % 7) * (kTurn / 7)));
      expect_sound_stadium(instance, row, {length / 30, length * axis}, work);
    }
  }
}

TEST(Reduction, IsSoundInTheFrameOfASliverOnEveryVectorTarget) {
  const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  std::size_t framed = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Sample sample = thin_market(seed, 2'000);
    Work work;
    const Market market(sample.customers(), work);
    Instance instance = market.instance(sample.min_distance);
    instance.frame = fitted_frame(instance, work);
    framed += instance.frame.is_plain() ? 0 : 1;
    const TrustRegion reach(instance.box.diagonal() * instance.frame.shrink / 200, instance.frame);
    hwy::SetSupportedTargetsForTest(targets[seed % targets.size()]);
    expect_sound_stadium(instance, seed, reach, work);
    hwy::SetSupportedTargetsForTest(0);
  }
  EXPECT_GT(framed, 16U);
}

/// Whole coordinates and weights. Those with an even seed mirror all but a few customers.
Sample lattice_market(std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  const auto below = [&](std::uint64_t limit) { return static_cast<double>(engine() % limit); };
  const std::uint64_t half = seed % 3 == 0 ? 6 : 300;
  const auto coordinate = [&] { return below(2 * half + 1) - static_cast<double>(half); };
  Sample sample;
  while (sample.x.size() < 2'000) {
    const double x = coordinate();
    const double y = coordinate();
    const double weight = 1 + below(1 + seed % 5);
    sample.add(x, y, weight);
    if (seed % 2 == 0 && sample.x.size() > seed % 8) sample.add(-x, -y, weight);
  }
  return sample;
}

TEST(Reduction, ARelaxationTakesWhatTheWholeMarketDoesInItsDirections) {
  const Sample sample = shaped_market("noisy_raster", 40'000);
  Work work;
  const Market market(sample.customers(), work);
  const Instance instance = market.instance(sample.min_distance);
  const ReducedProblem whole(instance);
  const Vec2 centre = instance.points.at(17'123);
  Histogram wanted(whole, ApproxSite(instance, vec_cast<Real>(centre)), 150, Certainty::kProbably,
                   work);
  std::vector<Mass>& bins = wanted.parts.front().taken;
  for (std::size_t bin = 0; bin < bins.size(); ++bin) bins[bin] = (bin + 5) % 1024 < 10 ? 1 : 0;
  const ReducedProblem relaxed = relax(wanted, 1, work).value();
  ASSERT_EQ(relaxed.sectors.size(), bins.size() / 1024);
  for (const Sector& sector : relaxed.sectors) {
    for (const Vec2& move : {Vec2{100, 100}, Vec2{-149, 0}}) {
      const HalfPlane taken =
          HalfPlane::taken_towards(instance, vec_cast<Real>(centre + move),
                                   direction_at<Real>(sector.from + sector.width / 2, {}));
      EXPECT_EQ(sector.base + taken.mass_in(sector.points, work),
                taken.mass_in(instance.points, work));
    }
  }
}

TEST(Reduction, TheVerifiersBucketsGiveTheLossOfAFullSweep) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Sample sample =
        seed % 30 == 0 ? large_degenerate_market(seed) : degenerate_market(seed, 200);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(sample.min_distance);
    const RealVec site =
        vec_cast<Real>(0.5 * (instance.points.at(0) + instance.points.at(seed % sample.x.size())));
    EXPECT_EQ(plain_loss(instance, site, work), plain_reply(instance, site, work).loss) << seed;
  }
}

TEST(CancelAntipodal, GivesTheLossAndTheCoveringOfAPlainSweep) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const Sample sample = lattice_market(seed);
    Work work;
    const Market market(sample.customers(), work);
    const Instance instance = market.instance(0);
    for (const Point& point : {Point{0, 0}, Point{0.5, -1}, Point{sample.x[0], sample.y[0]}}) {
      const RealVec site = market.to_plane(point);
      const Reply plain = plain_reply(instance, site, work);
      const Reply unpaired = sweep(cancel_antipodal(instance, site, work).value(), site,
                                   ApproxSite(instance, site), Spans::kExtremes, work);
      EXPECT_EQ(unpaired.loss, plain.loss);
      const std::optional<Covering> expected = covering_of(plain, site, instance.gamma);
      const std::optional<Covering> covering = covering_of(unpaired, site, instance.gamma);
      ASSERT_EQ(covering.has_value(), expected.has_value());
      if (!expected) continue;
      EXPECT_EQ(cross(covering->from, expected->from).sign(), 0);
      EXPECT_EQ(cross(covering->to, expected->to).sign(), 0);
    }
  }
}

TEST(CancelAntipodal, SparesTheSortAtTheCentreOfAGrid) {
  Sample grid = shaped_market("odd_grid", 90'000);
  grid.min_distance = 0;
  const Result result = solved(grid);
  EXPECT_EQ(result.follower.weight.text(), std::to_string(grid.x.size() / 2));
  EXPECT_LT(result.counts.at("ends_sorted"), 20'000);
}

}  // namespace
}  // namespace standoff::testing
