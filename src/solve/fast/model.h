#pragma once

#include <array>

#include "reply/histogram.h"

namespace standoff {

/// A linear model of the follower's take, from a sample: a leader who advances by `spacing` in a
/// direction loses one unit of weight less there. It only proposes.
class Model {
 public:
  Model(const Game& game, const Crowd& sample);

  struct Guess {
    Vec2 site;
    double loss = 0;
    /// How far the optimum may well be from `site`, and its loss from `loss`.
    double site_error = 0;
    double loss_error = 0;
  };

  /// The optimum of the sample.
  [[nodiscard]] const Guess& first_guess() const { return first_guess_; }
  /// The optimum that a Cover::kPossibly histogram predicts.
  [[nodiscard]] Guess improve(const Histogram& upper) const;

 private:
  static constexpr std::size_t kDirections = 48;
  [[nodiscard]] double spacing(Ticks direction) const;

  std::array<double, kDirections> spacing_{};
  /// The weight of a typical customer, counted by weight: the size of the take's random steps.
  double grain_;
  Guess first_guess_;
};

}  // namespace standoff
