#pragma once

// The affine map that makes a very thin market round, and the customers' images under it.

#include <optional>

#include "exact/affine.h"
#include "market/market.h"
#include "solve/fast/degenerate/axis.h"

namespace standoff {

/// A sliver of a market, stretched across until it is about round. At R = 0 an affine map changes
/// no loss, but the stretched customers may be rounded.
class Stretched {
 public:
  /// Empty unless most of the customers are far nearer to one line than they are apart.
  [[nodiscard]] static std::optional<Stretched> of(const Instance& instance, Work& work);

  /// Its γ is `error()`, so it loses no more than the true market does at R = 0.
  [[nodiscard]] Instance instance() const;
  /// No customer is further than this from its exact image.
  [[nodiscard]] double error() const { return error_; }
  [[nodiscard]] bool is_exact() const { return error_ == 0; }
  /// The most by which the map lengthens anything.
  [[nodiscard]] double gain() const;
  [[nodiscard]] const Affine& map() const { return map_; }

 private:
  explicit Stretched(const Instance& instance);
  /// Along a simple slope. False if there is none, or an image would be rounded.
  bool shear_exactly(const Axis& axis, Work& work);
  void turn_onto(const Axis& axis, Work& work);

  Instance source_;
  Affine map_;
  Buffer<double> x_;
  Buffer<double> y_;
  Box box_;
  double error_ = 0;
};

}  // namespace standoff
