#pragma once

// The region of a weight is the set of all sites that keep at least that weight. It is convex, and
// its edges are segments and arcs of radius γ round customers. It is found in three steps: trace
// the level (level.h), intersect its cone cuts (boundary.h), and measure the result.

#include "market/condensed.h"
#include "region/boundary.h"
#include "solve/cutting/search.h"
#include "standoff/planning.h"

namespace standoff {

/// The boundary of the sites that keep at least `kept`, of which `inside` is one. The stack's
/// reductions speed it up. `likely_size` is a guess at how far they reach from there, or 0 for
/// none.
[[nodiscard]] std::vector<ExactEdge> edges_keeping(const ReductionStack& stack,
                                                   const RealVec& inside, Mass kept, Work& work,
                                                   double likely_size = 0);

/// A solved market, which gives the region of any weight up to the best.
class Regions {
 public:
  /// The market and the work must outlive this.
  Regions(const Market& market, double min_distance, Work& work);
  Regions(const Regions&) = delete;
  Regions& operator=(const Regions&) = delete;

  [[nodiscard]] const Market& market() const { return instances_.market(); }
  [[nodiscard]] const Instance& instance() const { return instance_; }
  /// The most that any site keeps.
  [[nodiscard]] Mass best() const { return instance_.total - optimum_.reply.loss; }
  /// As from `solve`, but without the counts.
  [[nodiscard]] const Result& result() const { return result_; }

  [[nodiscard]] std::vector<ExactEdge> edges(Mass kept) const;
  [[nodiscard]] Region keeping(Mass kept) const;

 private:
  Work& work_;
  const Condensed instances_;
  const Instance instance_;
  ReductionStack stack_;
  const Optimum optimum_;
  Result result_;
};

/// Brings exact edges into the user's plane, and adds their shape, area and centre of gravity.
[[nodiscard]] Region measured(const Market& market, const Instance& instance,
                              std::span<const ExactEdge> edges, Mass kept, Work& work);

}  // namespace standoff
