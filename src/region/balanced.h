#pragma once

// At R = 0 only the sides of lines matter, and stretching one axis changes none. Searches that cut
// the directions evenly are slow where the axes have very different units, such as an income and
// an interest rate, so they work on a copy in which the two spreads are about equal.

#include "market/market.h"

namespace standoff {

class Balanced {
 public:
  /// Stretches nothing unless γ is 0. The original must outlive this.
  explicit Balanced(const Instance& original);
  Balanced(const Balanced&) = delete;
  Balanced& operator=(const Balanced&) = delete;

  [[nodiscard]] const Instance& instance() const { return instance_; }
  /// Both are exact, since the factors are powers of two.
  template <class Number>
  [[nodiscard]] Vec<Number> stretched(const Vec<Number>& point) const {
    return {point.x * factors_.x, point.y * factors_.y};
  }
  [[nodiscard]] RealVec restored(const RealVec& point) const {
    return {point.x * (1 / factors_.x), point.y * (1 / factors_.y)};
  }

 private:
  Instance instance_;
  Vec2 factors_ = {1, 1};
  Buffer<double> column_;
};

}  // namespace standoff
