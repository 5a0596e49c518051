#include "support/checks.h"

namespace standoff::testing {
namespace {

class Verify : public ::testing::Test {
 protected:
  void expect_rejected() const {
    const Verdict verdict = verify(sample_.customers(), result_);
    EXPECT_FALSE(verdict.accepted);
    EXPECT_FALSE(verdict.reason.empty());
  }

  Sample sample_ = shaped_market("clustered", 300);
  Result result_ = solved(sample_);
};

TEST_F(Verify, RejectsAMovedLeader) {
  result_.leader.x += 0.1;
  expect_rejected();
}

TEST_F(Verify, RejectsAFollowerWhoStandsTooNear) {
  result_.follower.x = (result_.follower.x + result_.leader.x) / 2;
  result_.follower.y = (result_.follower.y + result_.leader.y) / 2;
  expect_rejected();
}

TEST_F(Verify, RejectsAShorterDistance) {
  result_.min_distance /= 2;
  expect_rejected();
}

TEST_F(Verify, RejectsALongerDistance) {
  result_.min_distance *= 2;
  expect_rejected();
}

TEST_F(Verify, RejectsAMissingProof) {
  result_.proof.reset();
  expect_rejected();
  result_.proof.emplace();
  expect_rejected();
}

TEST_F(Verify, RejectsDirectionsThatProveNothing) {
  result_.proof = Proof{{{"1", "0"}, {"-1", "0"}}};
  expect_rejected();
}

TEST_F(Verify, RejectsATrueReplyToAWorseSite) {
  const Result best = result_;
  result_ = respond(sample_.customers(), {0.1, 0.1}, {.min_distance = sample_.min_distance});
  expect_verified(sample_, result_);
  result_.method = best.method;
  result_.angles.reset();
  result_.proof = best.proof;
  expect_rejected();
}

TEST_F(Verify, RejectsTooMuchSlack) {
  result_.leader.slack = 0.1;
  expect_rejected();
}

TEST_F(Verify, RejectsOtherCustomers) {
  sample_.weights[7] += 1;
  expect_rejected();
}

}  // namespace
}  // namespace standoff::testing
