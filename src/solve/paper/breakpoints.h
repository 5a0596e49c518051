#pragma once

// The breakpoints on a line, as O(n) sorted sequences (Lemma 13).

#include "solve/paper/fans.h"
#include "solve/paper/runs.h"

namespace standoff::paper {

/// The line origin + t·direction, and the t at which tangents and circles cross it.
class Breakpoints {
 public:
  /// Keeps a reference to `fans`. Any direction but zero will do.
  Breakpoints(const Fans& fans, const RealVec& origin, const RealVec& direction)
      : fans_(fans), origin_(origin), direction_(direction) {}

  [[nodiscard]] const Problem& problem() const { return fans_.problem(); }
  [[nodiscard]] RealVec direction() const { return direction_.as<Real>(); }
  [[nodiscard]] RealVec point(const Real& t) const { return origin_.as<Real>() + t * direction(); }

  /// Together they hold L × T and L × C(V). O(n log n).
  [[nodiscard]] std::vector<Run> runs() const;

  template <class Number>
  [[nodiscard]] Number at(const Run& run, std::size_t k) const {
    const Vec<Number> e = direction_.as<Number>();
    if (run.branch == 0) {
      return fans_.around(run.hub)[k].reached_at(problem(), origin_.as<Number>(), e);
    }
    const Number half_chord = sqrt(discriminant<Number>(run.circle));
    return (dot(e, offset<Number>(run.circle)) + (run.branch > 0 ? half_chord : -half_chord)) /
           dot(e, e);
  }

 private:
  template <class Number>
  [[nodiscard]] Vec<Number> offset(Row customer) const {
    return vec_cast<Number>(problem().at(customer)) - origin_.as<Number>();
  }
  /// Negative where the line misses the customer's circle.
  template <class Number>
  [[nodiscard]] Number discriminant(Row customer) const {
    const Vec<Number> e = direction_.as<Number>();
    const Number& gamma = problem().gamma<Number>();
    const Number aside = cross(e, offset<Number>(customer));
    return gamma * gamma * dot(e, e) - aside * aside;
  }

  const Fans& fans_;
  StagedVec origin_;
  StagedVec direction_;
};

}  // namespace standoff::paper
