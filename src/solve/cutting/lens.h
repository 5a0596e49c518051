#pragma once

#include <deque>

#include "reply/sweep.h"

namespace standoff {

/// The whole game and a chain of ever smaller folds, each within the reach of the one before.
/// Questions about a site go to the smallest one that can answer them.
class Lens {
 public:
  /// The game must outlive the lens.
  explicit Lens(const Game& game) { views_.emplace_back(game); }
  /// With a fold in the place of the whole game. A search then stays within it, and only estimates.
  explicit Lens(View fold) { views_.push_back(std::move(fold)); }

  [[nodiscard]] const Game& game() const { return *views_.front().game; }
  [[nodiscard]] const View& innermost() const { return views_.back(); }
  [[nodiscard]] std::size_t folds() const { return views_.size() - 1; }
  /// 0 is the whole game.
  [[nodiscard]] const View& at(std::size_t depth) const { return views_[depth]; }

  /// Adds a fold for the leaders within `reach` of `centre` that lose `floor` or more; with no
  /// floor, for all of them. False if it would not fit, or keep over `most_kept` of the customers.
  bool focus(const RealVec& centre, const Reach& reach, std::optional<Mass> floor, double most_kept,
             Work& work);
  /// Adds a fold that was made elsewhere, within the reach of the innermost.
  void add(View fold) { views_.push_back(std::move(fold)); }
  /// Drops the innermost fold.
  void widen() { views_.pop_back(); }

  /// The smallest view that speaks for a leader at `site` who loses `loss`.
  [[nodiscard]] const View& smallest_for(const Aim& site, Mass loss) const;

  struct Answer {
    Reply reply;
    /// Speaks for the site, with room for `caps_against`.
    const View* view = nullptr;
  };
  /// The exact best reply.
  [[nodiscard]] Answer evaluate(const RealVec& site, const Aim& aim, Work& work) const;

 private:
  std::deque<View> views_;
};

}  // namespace standoff
