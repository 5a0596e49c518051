#include "support/cases.h"
#include "support/checks.h"

namespace standoff::testing {
namespace {

TEST(Solve, GivesTheKnownLosses) {
  for (const Case& known : read_cases(bundled("plane.jsonl"))) {
    EXPECT_EQ(solved(known.sample).follower.weight.text(), known.loss.text()) << known.name;
  }
}

}  // namespace
}  // namespace standoff::testing
