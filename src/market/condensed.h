#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// A market's games, with one customer for each position where many share one. Every site loses
/// the same in them, and no search has to tell repeats apart.
class Condensed {
 public:
  /// The market must outlive this, and this its games.
  explicit Condensed(const Market& market);

  [[nodiscard]] Game game(double min_distance) const;
  [[nodiscard]] const Market& market() const { return market_; }

 private:
  const Market& market_;
  std::optional<CrowdStore> merged_;
};

}  // namespace standoff
