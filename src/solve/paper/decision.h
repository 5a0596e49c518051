#pragma once

// Pruning with respect to a vertical line, in O(n log² n) after the presort (Lemma 27).

#include "solve/paper/fans.h"
#include "standoff/paper.h"

namespace standoff::paper {

struct Decision {
  /// Every site that loses less than `loss` is strictly on this side.
  Side side;
  Evidence evidence;
  /// A best site on the line.
  RealVec site;
  Mass loss;
};

/// The smallest rectangle around all γ-circles. Outside it the leader loses everything.
struct BoundingBox {
  Real left;
  Real right;
  Real bottom;
  Real top;

  explicit BoundingBox(const Instance& instance)
      : left(instance.box.least.x - instance.gamma),
        right(instance.box.greatest.x + instance.gamma),
        bottom(instance.box.least.y - instance.gamma),
        top(instance.box.greatest.y + instance.gamma) {}

  [[nodiscard]] bool holds(const RealVec& site) const {
    return left <= site.x && site.x <= right && bottom <= site.y && site.y <= top;
  }
};

[[nodiscard]] Decision decide(const Fans& fans, const Real& x, Work& work);

}  // namespace standoff::paper
