#pragma once

// The weight that the follower takes as a function of its direction, in bins. It costs one pass
// over the customers and no sort, and can bound the loss of all leaders near a site at once.

#include <span>
#include <vector>

#include "market/work.h"
#include "reply/arc_pass.h"
#include "reply/reduced_problem.h"

namespace standoff {

/// The weight that the follower takes, by bin of directions: one pass, and no sort.
struct Histogram {
  struct Part {
    Bins bins;
    std::vector<Mass> taken;
  };
  struct Peak {
    Mass taken = -1;
    const Sector* sector = nullptr;
    /// The middle of the bin.
    Ticks direction = 0;
  };

  /// For all leaders within `radius` of `site`: an upper bound, a lower bound or an estimate,
  /// as `certainty` says. The problem must be valid for them, and must outlive the histogram.
  Histogram(const ReducedProblem& source, const ApproxSite& site, double radius,
            Certainty certainty, Work& work);

  [[nodiscard]] Peak peak() const;

  const ReducedProblem* problem;
  ApproxSite approx;
  double reach;
  /// One for each sector of the problem.
  std::vector<Part> parts;
};

[[nodiscard]] Bins bins_for(const Sector& sector, const Frame& frame);

/// A run of one sector's customers, as a unit of parallel work.
struct Batch {
  std::size_t sector;
  WeightedPoints points;
};

/// Cuts each sector into at most `most` batches, none of them needlessly small.
[[nodiscard]] std::vector<Batch> batches_of(const ReducedProblem& problem, std::size_t most);

/// Runs body(0) … body(tasks − 1), on several threads if there are enough rows to gain by it.
void run_tasks(std::size_t rows, std::size_t tasks, Work& work,
               const std::function<void(std::size_t)>& body);
/// The same for each batch, whose customers it counts as read.
void run_over(std::span<const Batch> batches, Work& work,
              const std::function<void(std::size_t)>& body);

}  // namespace standoff
