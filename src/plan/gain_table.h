#pragma once

// The bounds that a pool of replies gives at one node of the search for a plan.
//
// Against one fixed reply, the leader's mass is a submodular function of its sites. So with q sites
// still to open, it is at most what the leader keeps now plus the q greatest gains of single sites.
// The table holds those numbers for 64 replies side by side, and works on all of them at once.

#include <bit>
#include <cstdint>
#include <memory>
#include <span>

#include "plan/game.h"

namespace standoff::plan {

/// Each reply of the pool has a lane: a column of the table.
inline constexpr int kLanes = 64;
/// A set of lanes, one bit each.
using Lanes = std::uint64_t;

template <class Visit>
void each_lane(Lanes lanes, Visit visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(std::countr_zero(lanes));
}

/// Row 0 holds what the leader keeps. Every other row holds the gains of one candidate site.
inline constexpr std::uint32_t kKeptRow = 0;

/// Adds `mass` to some lanes of a row.
struct Change {
  std::uint32_t row;
  Lanes lanes;
  Mass mass;
};

/// What a table says of reaching a target with some more sites.
struct Review {
  /// The replies that keep every such plan below the target. If there are any, the rest is unset.
  Lanes refuting = 0;
  /// The replies that keep the leader below the target if it opens no more.
  Lanes unbeaten = 0;
  /// The site to branch on, and the unbeaten reply for whose sake it was chosen.
  int lane = 0;
  std::uint32_t row = 0;
};

class GainTable {
 public:
  /// A table for numbers from 0 to `most`. The smaller that is, the more of them fit a vector.
  [[nodiscard]] static std::unique_ptr<GainTable> make(Mass most);
  virtual ~GainTable() = default;

  /// The candidate sites. Site k has row k + 1.
  [[nodiscard]] const Sites& sites() const { return sites_; }
  [[nodiscard]] virtual Mass at(std::uint32_t row, int lane) const = 0;

  /// Starts again with these candidates, and 0 everywhere.
  virtual void reset(const Sites& sites) = 0;
  virtual void apply(std::span<const Change> changes) = 0;
  virtual void copy_lane(int from, Lanes to) = 0;
  /// The last row takes its place.
  virtual void remove(std::uint32_t row) = 0;

  /// Judges the plans of up to `count` more sites by the replies in `lanes`, and removes the sites
  /// that are in none that reaches `target`.
  [[nodiscard]] virtual Review review(Mass target, int count, Lanes lanes) = 0;

  /// Becomes a copy of `parent`, which has just been reviewed, with only the sites that can reach
  /// the target together with the one in `row`. Returns false if one is needed and there is none.
  [[nodiscard]] virtual bool inherit(const GainTable& parent, std::uint32_t row) = 0;

 protected:
  Sites sites_;
};

}  // namespace standoff::plan
