// The error bounds of the vector passes, strained by customers within a few roundings of a tie.

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <random>

#include "reply/arc_order.h"
#include "reply/bin_pass.h"
#include "reply/half_plane.h"

namespace standoff::testing {
namespace {

/// One block of customers round a site that no doubles hold. Each is all but on the line beyond
/// which a follower in the direction `edge` takes it, at any distance along that line.
class Strained {
 public:
  Strained(std::uint64_t seed, const Frame& frame, double change_in_gamma) : engine_(seed) {
    const double size = std::ldexp(1.0, static_cast<int>(engine_() % 80) - 40);
    const Real gamma = mpq_class(mpq_class(size) * static_cast<int>(seed % 3) / 3);
    site = {mpq_class(mpq_class(size) / 7), mpq_class(mpq_class(size) * -3 / 11)};
    reach = size * std::abs(change_in_gamma);
    limit = gamma + size * change_in_gamma;
    edge = static_cast<Ticks>(engine_() % 4096) * (kTurn / 4096);
    direction = direction_at<Real>(edge, frame);
    const Vec2 u = unit(to_double(direction));
    while (store_.size() < kArcBlock) {
      const double depth = limit.to_double() + size * of_any_size(60) / (1 << 16);
      store_.add(to_double(site) + (depth * u + 64 * size * of_any_size(36) * turned(u)), 1);
    }
    const Vec2 corner = {100 * size, 100 * size};
    instance = {store_.points(), kArcBlock, {-corner, corner}, false, gamma, frame};
  }

  /// 1 if the customer is beyond the line, exactly.
  [[nodiscard]] int side_of(std::size_t i) const {
    return compare(dot(direction, vec_cast<Real>(instance.points.at(i)) - site),
                   limit * length(direction));
  }

  Instance instance;
  RealVec site;
  double reach;
  Real limit;
  Ticks edge;
  RealVec direction;

 private:
  double of_any_size(int octaves) {
    return std::ldexp(std::uniform_real_distribution<>(-1, 1)(engine_),
                      -static_cast<int>(engine_() % octaves));
  }

  std::mt19937_64 engine_;
  PointStore store_;
};

template <class Check>
void on_each_target(Check check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

Frame frame_for(std::uint64_t seed) { return seed % 4 == 3 ? Frame{{0.6, 0.8}, 0x1p-6} : Frame{}; }

bool covers(const BinRanges& ranges, std::size_t i, std::int32_t bin) {
  const auto [first, last] = std::pair(ranges.first[i], ranges.last[i]);
  return first <= last ? first <= bin && bin < last : first <= bin || bin < last;
}

TEST(ErrorBounds, BinsErrOnlyOnTheirSafeSide) {
  for (std::uint64_t seed = 0; seed < 48; ++seed) {
    for (const Certainty certainty : {Certainty::kPossibly, Certainty::kSurely}) {
      const bool is_upper = certainty == Certainty::kPossibly;
      const Strained strained(seed, frame_for(seed), seed % 5 == 0 ? 0 : (is_upper ? -0.5 : 0.5));
      const ApproxSite approx(strained.instance, strained.site);
      // Wide bins are found in floats, and narrow ones in doubles. The edge is between 99 and 100.
      for (const Ticks width : {kTurn / 4096, Ticks{4}}) {
        const Bins bins = {wrapped(strained.edge - 100 * width), width, 4096};
        on_each_target([&] {
          const BinRanges ranges(strained.instance.points, approx, strained.reach, certainty, bins);
          int wrong = 0;
          for (std::size_t i = 0; i < kArcBlock; ++i) {
            const bool errs =
                covers(ranges, i, 99) != is_upper || covers(ranges, i, 100) != is_upper;
            wrong += errs && strained.side_of(i) == (is_upper ? 1 : -1) ? 1 : 0;
          }
          EXPECT_EQ(wrong, 0) << "seed " << seed << ", width " << width;
        });
      }
    }
  }
}

TEST(ErrorBounds, AnglesAreWithinTheirErrorOrMarkedUndecided) {
  std::size_t decided = 0;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const Strained strained(seed, frame_for(seed), 0);
    const Instance& instance = strained.instance;
    std::array<std::array<double, kArcBlock>, 2> ends{};
    arc_angles(instance.points, ApproxSite(instance, strained.site), ends[0].data(),
               ends[1].data());
    for (std::size_t i = 0; i < kArcBlock; ++i) {
      const RealVec offset = vec_cast<Real>(instance.points.at(i)) - strained.site;
      EXPECT_TRUE(ends[0][i] != kNoArc || length(offset) <= instance.gamma) << seed;
      if (ends[0][i] < 0) continue;
      ++decided;
      for (const int side : {-1, 1}) {
        const ArcEnd end = {instance.points.at(i), side};
        const double truth =
            pseudo_angle(end.direction(strained.site, instance.gamma), instance.frame);
        EXPECT_LE(std::abs(std::remainder(ends[side > 0][i] - truth, 4)), kAngleError) << seed;
      }
    }
  }
  // A pass that decided nothing would be safe, and useless.
  EXPECT_GT(decided, 4 * kArcBlock);
}

TEST(ErrorBounds, AHalfPlaneHoldsExactlyThoseBeyondItsEdge) {
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    const Strained strained(seed, {}, 0);
    Mass beyond = 0;
    for (std::size_t i = 0; i < kArcBlock; ++i) beyond += strained.side_of(i) > 0 ? 1 : 0;
    const HalfPlane taken =
        HalfPlane::taken_towards(strained.instance, strained.site, strained.direction);
    Work work;
    on_each_target(
        [&] { EXPECT_EQ(taken.mass_in(strained.instance.points, work), beyond) << seed; });
  }
}

}  // namespace
}  // namespace standoff::testing
