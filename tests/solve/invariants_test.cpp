// Properties of the least loss, on markets full of ties.

#include <rapidcheck.h>

#include <algorithm>
#include <cmath>

#include "support/checks.h"

namespace standoff::testing {
namespace {

double least_loss(const Sample& sample) { return solved(sample).follower.weight.value(); }

int between(int least, int most) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(least, most + 1));
}

/// Fails the test with the smallest market that RapidCheck finds against the property.
template <class Property>
void expect_always(Property property) {
  const auto on_a_market = [&] {
    Sample sample;
    const int side = between(1, 7);
    for (int count = between(1, 14); count > 0; --count) {
      sample.add(between(0, side), between(0, side), between(sample.x.empty() ? 1 : 0, 4));
    }
    sample.min_distance = between(0, 2 * side) / 2.0;
    RC_LOG() << sample.text();
    property(sample);
  };
  rc::detail::TestParams params;
  params.seed = 1;
  params.maxSuccess = 120;
  const rc::detail::TestResult result =
      rc::detail::checkTestable(on_a_market, rc::detail::TestMetadata(), params);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

TEST(Invariant, TheLeaderKeepsAThird) {
  expect_always([](const Sample& sample) {
    const Result result = solved(sample);
    RC_ASSERT(3 * result.leader.weight.value() >= result.total_weight.value());
  });
}

TEST(Invariant, MoreDistanceNeverCostsMore) {
  expect_always([](Sample sample) {
    const double before = least_loss(sample);
    sample.min_distance += between(1, 8) / 4.0;
    RC_ASSERT(least_loss(sample) <= before);
  });
}

TEST(Invariant, NothingIsLostOnceTheDistanceSpansAnEnclosingCircle) {
  expect_always([](Sample sample) {
    const auto [left, right] = std::ranges::minmax(sample.x);
    const auto [bottom, top] = std::ranges::minmax(sample.y);
    sample.min_distance = std::ceil(std::hypot(right - left, top - bottom));
    RC_ASSERT(least_loss(sample) == 0);
  });
}

TEST(Invariant, ShiftsQuarterTurnsAndScalingChangeNothing) {
  expect_always([](const Sample& sample) {
    const double shift = between(-1'000'000, 1'000'000);
    const double factor = between(1, 30);
    Sample moved;
    for (std::size_t i = 0; i < sample.x.size(); ++i) {
      moved.add((shift - factor * sample.y[i]) / 10, factor * sample.x[i] / 10, sample.weights[i]);
    }
    moved.min_distance = factor * sample.min_distance / 10;
    RC_ASSERT(least_loss(moved) == least_loss(sample));
  });
}

TEST(Invariant, RowOrderAndSplittingCustomersChangeNothing) {
  expect_always([](const Sample& sample) {
    Sample split;
    for (const double part : {0.25, 0.75}) {
      for (std::size_t i = sample.x.size(); i-- > 0;) {
        split.add(sample.x[i], sample.y[i], part * sample.weights[i]);
      }
    }
    split.min_distance = sample.min_distance;
    RC_ASSERT(least_loss(split) == least_loss(sample));
  });
}

TEST(Invariant, NoSiteDoesBetterAndThoseWithinTheSlackDoAsWell) {
  expect_always([](const Sample& sample) {
    const Result best = solved(sample);
    const auto loss_at = [&](Point site) {
      const Result reply = respond(sample.customers(), site, {.min_distance = sample.min_distance});
      expect_verified(sample, reply);
      return reply.follower.weight.value();
    };
    RC_ASSERT(loss_at({between(0, 14) / 2.0, between(0, 14) / 2.0}) >=
              best.follower.weight.value());
    if (best.leader.rounded()) return;
    const double angle = between(0, 628) / 100.0;
    const double step = 0.99 * best.leader.slack;
    RC_ASSERT(loss_at({best.leader.x + step * std::cos(angle),
                       best.leader.y + step * std::sin(angle)}) == best.follower.weight.value());
  });
}

}  // namespace
}  // namespace standoff::testing
