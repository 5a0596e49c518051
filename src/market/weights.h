#pragma once

#include "market/weighted_points.h"
#include "market/work.h"
#include "standoff/market.h"

namespace standoff {

/// A market's weights as whole numbers: a Mass of 1 stands for `unit`.
struct Masses {
  /// Null when all customers weigh the same. Points into `store` or the caller's array.
  const Mass* each = nullptr;
  Buffer<Mass> store;
  Mass total = 0;
  Weight unit = {1, 0};
  bool rounded = false;
};

/// Throws InputError unless the weights are usable and add up to more than zero.
[[nodiscard]] Masses whole_weights(const Customers& customers, Work& work);

}  // namespace standoff
