#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// A market's instances, with one customer for each position where many share one. Every site loses
/// the same in them, and no search has to tell repeats apart.
class Condensed {
 public:
  /// The market must outlive this, and this its instances.
  explicit Condensed(const Market& market);

  [[nodiscard]] Instance instance(double min_distance) const;
  [[nodiscard]] const Market& market() const { return market_; }

 private:
  const Market& market_;
  std::optional<PointStore> merged_;
};

}  // namespace standoff
