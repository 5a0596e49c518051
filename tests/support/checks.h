#pragma once

#include <gtest/gtest.h>

#include "standoff/standoff.h"
#include "support/markets.h"

namespace standoff::testing {

inline void expect_verified(const Sample& sample, const Result& result) {
  const Verdict verdict = verify(sample.customers(), result);
  EXPECT_TRUE(verdict.accepted) << verdict.reason << "\n" << sample.text();
}

/// Solves, and fails the test unless `verify` accepts the result.
inline Result solved(const Sample& sample, Method method = Method::kFast) {
  Result result =
      solve(sample.customers(), {.min_distance = sample.min_distance, .method = method});
  expect_verified(sample, result);
  return result;
}

}  // namespace standoff::testing
