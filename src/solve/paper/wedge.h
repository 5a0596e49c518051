#pragma once

// Pruning with respect to a point (Section 3.1).

#include "reply/best_reply.h"
#include "solve/paper/problem.h"

namespace standoff::paper {

/// Where a wedge points, seen along a line. On a vertical line, forward is upward.
enum class Heading {
  kForward,
  kBackward,
  kLeftward,
  kRightward,
  /// There is no wedge: the site is a strong centroid (Lemma 8), or loses nothing.
  kNowhere,
};

/// A site on a line, with W*(x), MA(x) and CA(x).
struct Probe {
  RealVec site;
  Reply reply;
  std::optional<Covering> covering;
  Heading heading = Heading::kNowhere;
};

/// Lemma 10, in O(n log n). By Lemma 9 no site outside the wedge is better.
[[nodiscard]] Probe probe(const Problem& problem, const RealVec& site, const RealVec& forward,
                          Work& work);

}  // namespace standoff::paper
