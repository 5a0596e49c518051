#pragma once

// The running estimate of the optimum and of its own error, from which trust regions are chosen.

#include <algorithm>
#include <optional>
#include <vector>

#include "solve/cutting/minimax.h"
#include "solve/cutting/reduction_stack.h"
#include "solve/fast/model.h"

namespace standoff {

/// A guess at the optimum that each pass over the customers improves. It takes the steps of a
/// linear model while they work, and otherwise halves the polygon that earlier passes have left.
/// Its site and distances are in the instance's frame.
class Estimate {
 public:
  Estimate(const Vec2& site, double error) : site_(site), error_(error) {}

  /// Before the first step on a problem, whose bins differ from the last one's.
  void restart();
  /// The same before other customers.
  void forget();
  /// One step. False if the estimate has left the problem, or is as fine as doubles go.
  bool improve(const ReducedProblem& problem, const Noise& noise, Work& work);
  /// Has the next step measure the spacing anew, at the cost of two more passes.
  void distrust_spacing() { is_spacing_stale_ = true; }
  /// After it has left a reduction: makes later ones wider.
  void take_more_care() { care_ *= kMoreCare; }
  /// For when the loss has features of this size that the model cannot see.
  void raise_error_to(double error) { error_ = std::max(error_, error); }
  /// Moves to `point` if that is within the error.
  void prefer(const Vec2& point);

  /// Reduces the stack, on whose innermost problem the last step was taken, if that is likely to
  /// keep no more than `most_kept` of it.
  bool reduce_around(ReductionStack& stack, double most_kept, Work& work);

  /// Whether the exact search could start on this problem, which was reduced round an estimate.
  [[nodiscard]] bool is_well_within(const ReducedProblem& problem) const;
  /// These two need a step to have been taken. The histogram is the model's guess for the new site.
  [[nodiscard]] const Spacing& spacing() const { return spacing_.value(); }
  [[nodiscard]] Histogram expected() const;

  [[nodiscard]] const Vec2& site() const { return site_; }
  [[nodiscard]] double error() const { return error_; }
  /// It knows the optimum to be near a line, and cannot say where along it.
  [[nodiscard]] bool is_in_valley() const { return forecast_ && forecast_->valley; }
  /// Another step on the same problem would gain nothing.
  [[nodiscard]] bool has_settled() const { return has_settled_; }

 private:
  static constexpr double kMoreCare = 2.5;  // Tuned.

  /// No site outside the row loses less than `taken`. Rows are in offsets from `origin_`.
  struct Sighting {
    Row<double> row;
    double taken;
  };

  /// How far the site can move within a problem that was reduced round an estimate.
  [[nodiscard]] double room_in(const ReducedProblem& problem) const;
  bool reduce_along_valley(const Valley& valley, ReductionStack& stack, double most_kept,
                           Work& work);
  void judge_last_step(double loss);
  void halve_what_is_left(const std::vector<Row<double>>& walls);

  Vec2 site_;
  double error_;
  bool has_settled_ = false;
  double care_ = 1;
  /// A reduction of this size was tried on the problem, and would have kept too much.
  double refused_size_ = INFINITY;

  std::optional<Spacing> spacing_;
  bool is_spacing_stale_ = true;
  std::optional<Histogram> taken_;
  /// Empty if the last step did not follow the model.
  std::optional<Forecast> forecast_;
  /// How many more steps go without it.
  int halvings_due_ = 0;
  /// The part of its promise that it failed to keep last time, and how often that was nearly all.
  double shortfall_ = 0;
  int failures_ = 0;
  /// How many of its steps in a row were seen beforehand to be no use.
  int vetoes_ = 0;
  /// How many of its steps in a row have left the error near the least so far.
  int stalls_ = 0;
  double least_error_ = INFINITY;

  /// The optimum is looked for in a square round `origin_`.
  Vec2 origin_;
  double half_side_ = 0;
  std::vector<Sighting> sightings_;
  double least_loss_ = 1;
  double last_loss_ = 1;
  /// How many sites in a row have been the best so far.
  int gains_ = 0;
};

}  // namespace standoff
