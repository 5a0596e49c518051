#pragma once

// The part of an allowed segment in which a better site may still lie, after the cuts so far.

#include "market/allowed.h"
#include "solve/cutting/cone_cut.h"

namespace standoff {

/// What some cone cuts leave of one segment, exactly.
class ClippedSegment {
 public:
  ClippedSegment(const Market& market, const Segment& segment, const Real& gamma);

  /// By the tangent of the pivot's γ-circle with the inward normal `d`, or by a whole cone cut.
  /// Each returns whether anything is left.
  bool clip(const Vec2& pivot, const RealVec& d);
  bool clip(const ConeCut& cone);

  /// A point near the middle, with as few decimals as may be.
  [[nodiscard]] RealVec middle() const;
  [[nodiscard]] RealVec first() const { return at(low_); }
  [[nodiscard]] RealVec last() const { return at(high_); }
  [[nodiscard]] double approx_length() const;

 private:
  [[nodiscard]] RealVec at(const Real& part) const { return start_ + part * step_; }

  RealVec start_;
  RealVec step_;
  Real gamma_;
  /// What is left runs between these parts of the step.
  Real low_ = 0;
  Real high_ = 1;
  bool is_left_ = true;
};

}  // namespace standoff
