#pragma once

// A linear model of the loss near a site, for Newton-like steps towards the optimum. It only
// proposes. Losses are parts of the total weight, and steps and directions are in the instance's
// frame.

#include <optional>
#include <vector>

#include "reply/histogram.h"

namespace standoff {

/// How far a leader must advance in each direction for the follower to take the whole total less
/// there, if the customers went on as they are nearby.
class Spacing {
 public:
  struct Local {
    double distance = 0;
    /// The part by which that may well be wrong.
    double misfit = 0;
  };

  /// Measured over `reach` to either side of the site, in two passes.
  Spacing(const ReducedProblem& problem, const RealVec& site, double reach, Work& work);

  [[nodiscard]] Local at(Ticks direction) const;

 private:
  struct Reading {
    Ticks middle = 0;
    Local local;
  };
  /// In order of direction.
  std::vector<Reading> readings_;
};

/// Tuned: the model has a row for each of this many groups of bins.
inline constexpr std::size_t kGroups = 192;

/// What the follower takes in the best direction of a group of bins.
struct Top {
  Ticks direction = 0;
  Vec2 towards;
  double taken = 0;
};

/// For about this many groups.
[[nodiscard]] std::vector<Top> tops_of(const Histogram& taken, std::size_t groups);

/// How the weight that a histogram counts varies by chance.
struct Noise {
  /// What a typical customer weighs.
  double grain = 0;
  /// The variance that does not depend on how far the leader moves.
  double variance = 0;
};

/// Between two nearly opposite directions, the loss can be low along a whole line.
struct Valley {
  /// From its middle to one end.
  Vec2 half_length;
  /// How far the optimum may well be from that line.
  double error = 0;
};

struct Forecast {
  Vec2 step;
  /// How far the optimum may well be from the step's end.
  double error = 0;
  /// The least loss is probably between these.
  double least = 0;
  double most = 0;
  /// The worst misfit of the spacing in the directions that decide the optimum.
  double misfit = 0;
  /// The step ran into its limit.
  bool is_cut_short = false;
  /// If the model can only tell that, the step goes to its middle.
  std::optional<Valley> valley;
};

/// Where the optimum is, trusting the model to about twice `reach`.
[[nodiscard]] Forecast forecast(const std::vector<Top>& tops, const Spacing& spacing, double reach,
                                const Noise& noise);

/// What a Certainty::kProbably histogram would become with its site at `site`, and this reach
/// from the site's segment.
[[nodiscard]] Histogram moved(const Histogram& taken, const Spacing& spacing,
                              const ApproxSite& site, double reach);

}  // namespace standoff
