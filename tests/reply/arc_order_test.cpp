#include "reply/arc_order.h"

#include <gtest/gtest.h>

#include <map>
#include <random>

namespace standoff::testing {
namespace {

TEST(ArcOrder, TheSideOfATangentOrdersEndsAsTheirDirectionsDo) {
  std::mt19937_64 engine(1);
  const auto whole = [&](int most) {
    return static_cast<double>(engine() % (2 * most + 1)) - most;
  };
  std::map<std::pair<int, int>, int> met;
  for (int trial = 0; trial < 20'000; ++trial) {
    Instance instance;
    instance.gamma = whole(2);
    const RealVec site = {whole(2), whole(2)};
    const auto any_end = [&] { return ArcEnd{{whole(5), whole(5)}, engine() % 2 == 0 ? 1 : -1}; };
    const auto has_arc = [&](const ArcEnd& end) {
      const RealVec offset = vec_cast<Real>(end.point) - site;
      return dot(offset, offset) > instance.gamma * instance.gamma;
    };
    const ArcEnd a = any_end();
    const ArcEnd b = any_end();
    if (a.point == b.point || !has_arc(a) || !has_arc(b)) continue;

    const ApproxSite approx(instance, site);
    const std::optional<int> order = ArcOrder(instance, site, approx).order_by_tangent(a, b);
    const RealVec first = a.direction(site, instance.gamma);
    const RealVec second = b.direction(site, instance.gamma);
    const int truth = cross(second, first).sign();
    if (order) {
      ASSERT_EQ(*order, truth) << trial;
      ++met[{a.side * b.side, truth}];
    } else {
      ASSERT_FALSE(truth == 0 && dot(first, second).sign() > 0) << trial;
    }
  }
  EXPECT_EQ(met.size(), 6U);
}

TEST(ArcOrder, ARememberedTieHoldsOnlyForEndsThatShareIt) {
  std::mt19937_64 engine(3);
  const auto whole = [&](int most) {
    return static_cast<double>(engine() % (2 * most + 1)) - most;
  };
  int ties = 0;
  for (int trial = 0; trial < 100; ++trial) {
    Instance instance;
    instance.gamma = whole(2);
    const RealVec site = {Real(whole(2)) / 2, whole(1)};
    const ApproxSite approx(instance, site);
    ArcOrder order(instance, site, approx);
    // Few rows, so that many customers stand on a tangent of the site's circle.
    const auto any_end = [&] { return ArcEnd{{whole(9), whole(2)}, engine() % 2 == 0 ? 1 : -1}; };
    const auto has_arc = [&](const ArcEnd& end) {
      const RealVec offset = vec_cast<Real>(end.point) - site;
      return dot(offset, offset) > instance.gamma * instance.gamma;
    };
    for (int pair = 0; pair < 300; ++pair) {
      const ArcEnd a = any_end();
      const ArcEnd b = any_end();
      if (!has_arc(a) || !has_arc(b)) continue;
      const RealVec first = a.direction(site, instance.gamma);
      const RealVec second = b.direction(site, instance.gamma);
      const int truth = cross(second, first).sign();
      if (truth == 0 && dot(first, second).sign() < 0) {
        // A half turn apart there is no order to ask for.
        continue;
      }
      ASSERT_EQ(order.compare(a, b), truth) << trial << ' ' << pair;
      ties += static_cast<int>(truth == 0 && a.point != b.point);
    }
  }
  EXPECT_GT(ties, 300);
}

TEST(ArcOrder, BoundsThatAreApartAgreeWithTheExactOrder) {
  std::mt19937_64 engine(2);
  std::normal_distribution<> normal;
  int apart = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const double slope = normal(engine);
    const double shift = trial % 3 == 0 ? 0 : 1e3 * normal(engine);
    const Instance instance;
    const Real along = Real(normal(engine)) / 3;
    const RealVec site = {along, slope * along + shift};
    // All lie on one line with the site but for rounding, so these ends all but coincide.
    std::vector<ArcEnd> ends;
    while (ends.size() < 100) {
      const double t = normal(engine);
      ends.push_back({{t, slope * t + shift}, Real(t) > along ? 1 : -1});
    }
    const ApproxSite approx(instance, site);
    const auto bounds = ArcOrder(instance, site, approx).bounds_of(ends.size(), [&](std::size_t i) {
      return ends[i];
    });
    for (std::size_t i = 1; i < bounds.size(); ++i) {
      ASSERT_LE(bounds[i - 1].low, bounds[i].low) << trial;
      if (bounds[i - 1].high >= bounds[i].low) continue;
      ++apart;
      const RealVec before = ends[bounds[i - 1].index].direction(site, 0);
      ASSERT_EQ(cross(before, ends[bounds[i].index].direction(site, 0)).sign(), 1) << trial;
    }
  }
  EXPECT_GT(apart, 19'000);
}

}  // namespace
}  // namespace standoff::testing
