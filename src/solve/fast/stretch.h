#pragma once

#include <optional>

#include "market/market.h"

namespace standoff {

/// A sliver of a market, stretched across until it is about round. At R = 0 an affine map changes
/// no loss, but the stretched customers are rounded.
class Stretched {
 public:
  /// Empty unless most of the customers are far nearer to one line than they are apart.
  [[nodiscard]] static std::optional<Stretched> of(const Game& game, Work& work);

  /// Its γ is `error()`, so it loses no more than the true market does at R = 0.
  [[nodiscard]] Game game() const;
  /// No customer is further than this from its exact image.
  [[nodiscard]] double error() const { return error_; }
  /// The most by which the map lengthens anything.
  [[nodiscard]] double gain() const;

  [[nodiscard]] RealVec image_of(const RealVec& point) const;
  [[nodiscard]] RealVec original_of(const RealVec& image) const;
  /// The direction that orders the customers as `direction` orders their images.
  [[nodiscard]] RationalVec original_direction(const RationalVec& direction) const;

 private:
  Stretched(const Game& game, const Vec2& origin, const Vec2& end, double along, double across);
  void map_customers(Work& work);

  Game source_;
  /// The images' axis runs from `origin_` through `end_`.
  Vec2 origin_;
  Vec2 end_;
  /// Powers of two.
  double along_;
  double across_;
  Buffer<double> x_;
  Buffer<double> y_;
  Box box_;
  double error_ = 0;
};

}  // namespace standoff
