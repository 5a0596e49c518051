#pragma once

// The best site on a line, in O(n log² n) after the presort (Lemma 14).

#include "solve/paper/breakpoints.h"
#include "solve/paper/wedge.h"

namespace standoff::paper {

/// A binary search along a line, steered by wedges.
class LineSearch {
 public:
  /// Keeps references to both.
  LineSearch(const Breakpoints& line, Work& work) : line_(line), work_(work) {}

  /// Evaluates the site at `t` and prunes what its wedge rules out. `t` must be open.
  void visit(const Real& t);
  /// Visits breakpoints until the line is settled, or none is left in the open interval.
  void search();

  [[nodiscard]] const Interval& open() const { return open_; }
  /// The sites at the two ends of the open interval: the paper's x_U and x_D after `search`.
  [[nodiscard]] const std::optional<Probe>& behind() const { return behind_; }
  [[nodiscard]] const std::optional<Probe>& ahead() const { return ahead_; }
  /// A site with a sideward wedge or none. Nothing on the line is better.
  [[nodiscard]] const std::optional<Probe>& settled() const { return settled_; }
  /// The best site visited. There must be one.
  [[nodiscard]] const Probe& best() const;

 private:
  const Breakpoints& line_;
  Work& work_;
  Interval open_;
  std::optional<Probe> behind_;
  std::optional<Probe> ahead_;
  std::optional<Probe> settled_;
};

[[nodiscard]] Probe best_on_line(const Breakpoints& line, Work& work);
/// The same for 0 ≤ t ≤ 1.
[[nodiscard]] Probe best_on_segment(const Breakpoints& line, Work& work);

}  // namespace standoff::paper
