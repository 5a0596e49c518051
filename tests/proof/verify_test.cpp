#include <cmath>

#include "standoff/chain.h"
#include "standoff/planning.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

void expect_reason(const Verdict& verdict, std::string_view reason) {
  EXPECT_FALSE(verdict.accepted) << reason;
  EXPECT_NE(verdict.reason.find(reason), std::string::npos) << verdict.reason;
}

Sample triangle(double min_distance) { return {{{0, 0, 1}, {4, 0, 1}, {0, 3, 1}}, min_distance}; }

class Verify : public ::testing::Test {
 protected:
  void expect_rejected(std::string_view reason) const {
    expect_reason(verify(sample_.customers(), result_), reason);
  }

  Sample sample_ = shaped_market("clustered", 300);
  Result result_ = solved(sample_);
};

TEST_F(Verify, RejectsAMovedLeader) {
  result_.leader.x += 0.1;
  expect_rejected("the leader is said to win");
}

TEST_F(Verify, RejectsAFollowerWhoStandsTooNear) {
  result_.follower.x = (result_.follower.x + result_.leader.x) / 2;
  result_.follower.y = (result_.follower.y + result_.leader.y) / 2;
  expect_rejected("nearer to the leader than the minimal distance");
}

TEST_F(Verify, RejectsAShorterDistance) {
  result_.min_distance /= 2;
  expect_rejected("the leader is said to win");
}

TEST_F(Verify, RejectsALongerDistance) {
  result_.min_distance *= 2;
  expect_rejected("the leader is said to win");
}

TEST_F(Verify, RejectsAMissingProof) {
  result_.proof.reset();
  expect_rejected("the proof is missing");
  result_.proof.emplace();
  expect_rejected("has 0 directions");
}

TEST_F(Verify, RejectsDirectionsThatProveNothing) {
  result_.proof = Proof{{{"1", "0"}, {"-1", "0"}}};
  expect_rejected("does not rule out");
}

TEST_F(Verify, RejectsATrueReplyToAWorseSite) {
  const Result best = result_;
  result_ = respond(sample_.customers(), {0.1, 0.1}, {.min_distance = sample_.min_distance});
  expect_verified(sample_, result_);
  result_.method = best.method;
  result_.angles.reset();
  result_.proof = best.proof;
  expect_rejected("does not rule out");
}

TEST_F(Verify, RejectsTooMuchSlack) {
  result_.leader.slack = 0.1;
  expect_rejected("within the slack");
}

TEST_F(Verify, RejectsOtherCustomers) {
  sample_.weights[7] += 1;
  expect_rejected("customers who weigh");
}

TEST_F(Verify, RejectsDirectionsThatAreUnusableOrDoNotSumToZero) {
  sample_ = triangle(1);
  result_ = solved(sample_);
  result_.proof = Proof{{{"3", "4"}, {"1", "0"}}};
  expect_rejected("do not sum to zero");
  for (const char* x : {"0", "1.5", ""}) {
    result_.proof = Proof{{{x, "0"}, {"1", "0"}}};
    expect_rejected("zero, or not two integers");
  }
}

TEST_F(Verify, RejectsADeniedRoundingOfWeightsButNotAClaimedOne) {
  EXPECT_FALSE(result_.weights_rounded);
  result_.weights_rounded = true;
  expect_verified(sample_, result_);
  sample_ = {{0, 0, 1e30}, {4, 0, 1}, {0, 3, 0.1}};
  result_ = solved(sample_);
  EXPECT_TRUE(result_.weights_rounded);
  result_.weights_rounded = false;
  expect_rejected("have to be rounded");
}

TEST_F(Verify, SaysThatItDoesNotCheckAngles) {
  const auto last_sentence = [&] { return verify(sample_.customers(), result_).checked.back(); };
  EXPECT_FALSE(last_sentence().starts_with("Not checked"));
  result_ = respond(sample_.customers(), {0.1, 0.1});
  EXPECT_TRUE(last_sentence().starts_with("Not checked: the angles"));
}

TEST(VerifyAny, RejectsAnUnusableDistance) {
  const Sample sample = triangle(0);
  const Customers customers = sample.customers();
  const std::vector<Point> sites = {{1, 1}};
  for (const double distance : {-1.0, 1e101, double{NAN}}) {
    const auto expect_rejected = [&](auto result, const auto&... question) {
      result.min_distance = distance;
      expect_reason(verify(customers, question..., result), "is not a distance");
    };
    expect_rejected(solve(customers));
    expect_rejected(region(customers));
    expect_rejected(protect(customers, Goal::majority()));
    expect_rejected(rank(customers, sites));
    expect_rejected(solve_restricted(customers, sites), Allowed(sites));
    expect_rejected(respond_to_chain(customers, {sites}), Chain{sites});
  }
}

TEST(VerifyAny, RejectsOtherUnusableNumbersOfAResult) {
  const Sample sample = triangle(0);
  Protection protection = protect(sample.customers(), Goal::majority());
  protection.goal = {-1};
  expect_reason(verify(sample.customers(), protection), "the share is -1");
  RegionResult found = region(sample.customers());
  found.regions.at(0).centre.x = NAN;
  expect_reason(verify(sample.customers(), found), "unusable");
}

TEST(VerifyRegion, RejectsABoundaryThatGoesRoundTwice) {
  for (const Sample& sample : {triangle(0), triangle(1), Sample({{0, 0, 1}, {2, 0, 1}}, 2.2)}) {
    RegionResult found = region(sample.customers(), {}, {.min_distance = sample.min_distance});
    Region& twice = found.regions.at(0);
    for (const Edge& edge : std::vector(twice.boundary)) twice.boundary.push_back(edge);
    twice.area *= 2;
    expect_reason(verify(sample.customers(), found), "more than once");
  }
}

TEST(VerifyRegion, NeedsTheProofWhateverTheMethodIsCalled) {
  const Sample sample = triangle(0);
  RegionResult found = region(sample.customers());
  found.method = "respond";
  found.proof.reset();
  expect_reason(verify(sample.customers(), found), "the proof is missing");
}

TEST(VerifyChain, OrdersWeightsThatDoublesCannotTellApart) {
  const Sample sample = {{10, 0, 1e16}, {-10, 0, 1e16}, {-10.5, 0, 1}};
  const std::vector<Point> outlets = {{0, 0}};
  const std::vector<Point> sites = {{10, 0}, {-10, 0}};
  const Chain chain = {.outlets = outlets, .among = sites};
  ChainResult found = respond_to_chain(sample.customers(), chain, {}, {.top = 2});
  EXPECT_TRUE(verify(sample.customers(), chain, found).accepted);
  std::swap(found.sites.at(0), found.sites.at(1));
  expect_reason(verify(sample.customers(), chain, found), "takes more");
}

}  // namespace
}  // namespace standoff::testing
