#pragma once

#include <vector>

#include "market/work.h"
#include "reply/arc_pass.h"
#include "reply/view.h"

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
  /// as `cover` says. The view must speak for them, and must outlive the histogram.
  Histogram(const View& source, const Aim& site, double radius, Cover cover, Work& work);

  [[nodiscard]] Peak peak() const;

  const View* view;
  Aim aim;
  double reach;
  /// One for each sector of the view.
  std::vector<Part> parts;
};

[[nodiscard]] Bins bins_for(const Sector& sector, const Frame& frame, Cover cover);

/// A run of one sector's customers, as a unit of parallel work.
struct Slab {
  std::size_t sector;
  Crowd crowd;
};

/// Cuts each sector into at most `most` slabs, none of them needlessly small.
[[nodiscard]] std::vector<Slab> slabs_of(const View& view, std::size_t most);

/// Runs body(0) … body(tasks − 1), on several threads if there are enough rows to gain by it.
void run_tasks(std::size_t rows, std::size_t tasks, Work& work,
               const std::function<void(std::size_t)>& body);
/// The same for one pass over a view.
void run_over(const View& view, std::size_t tasks, Work& work,
              const std::function<void(std::size_t)>& body);

}  // namespace standoff
