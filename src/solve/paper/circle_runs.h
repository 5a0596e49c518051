#pragma once

// The crossings of one circle with one fan, as O(1) sequences sorted by x (Lemma 29).

#include "solve/paper/fans.h"
#include "solve/paper/runs.h"

namespace standoff::paper {

/// The x-coordinates of T × C(V), for R > 0.
class CircleRuns {
 public:
  /// Keeps a reference to `fans`.
  explicit CircleRuns(const Fans& fans) : fans_(fans) {}

  /// Replaces `runs` by those that together hold C_γ(circle) × T^r(hub). O(log n).
  void list(Row hub, Row circle, std::vector<Run>& runs) const;

  template <class Number>
  [[nodiscard]] Number at(const Run& run, std::size_t k) const {
    if constexpr (std::is_same_v<Number, Approx>) {
      return approx_x(run, k);
    } else {
      return point<Number>(run, k).x;
    }
  }

 private:
  template <class Number>
  [[nodiscard]] Vec<Number> point(const Run& run, std::size_t k) const {
    const Problem& problem = fans_.problem();
    return crossing<Number>(problem, fans_.around(run.hub)[k], problem.at(run.circle), run.branch);
  }
  [[nodiscard]] Approx approx_x(const Run& run, std::size_t k) const;

  const Fans& fans_;
};

}  // namespace standoff::paper
