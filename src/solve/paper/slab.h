#pragma once

// The state of the search on the plane (Section 4.2).

#include "solve/paper/decision.h"
#include "solve/paper/runs.h"

namespace standoff::paper {

/// The open strip between two vertical lines that holds every site better than the best seen.
class Slab {
 public:
  /// Starts a little wider than the bounding box. Keeps references to both.
  Slab(const Fans& fans, Work& work);

  [[nodiscard]] const Fans& fans() const { return fans_; }
  [[nodiscard]] const Interval& open() const { return open_; }
  [[nodiscard]] const Staged& left() const { return left_; }
  [[nodiscard]] const Staged& right() const { return right_; }
  [[nodiscard]] const Best& best() const { return best_; }
  /// A strong or conditional centroid was found, so the search is over.
  [[nodiscard]] bool is_solved() const { return is_solved_; }

  /// Decides a vertical line inside the strip, and makes it an edge.
  void cut(const Real& x);

  /// Cuts until none of the search's crossings is inside.
  template <class Values>
  void clear_of(RunSearch<Values>& crossings) {
    while (!is_solved_) {
      const std::optional<Real> x = crossings.median();
      if (!x) return;
      cut(*x);
    }
  }

 private:
  const Fans& fans_;
  Work& work_;
  Staged left_;
  Staged right_;
  Interval open_;
  Best best_;
  bool is_solved_ = false;
};

/// Lemma 28: cuts until no two tangents cross inside, vertical ones aside.
void clear_of_tangent_crossings(Slab& slab, Work& work);

}  // namespace standoff::paper
