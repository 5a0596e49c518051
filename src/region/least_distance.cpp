// Floating point finds the least distance to a dozen digits. An exact optimum just above it and an
// exact proof just below it then settle the matter. If either fails, exact steps take over, and
// alternate with bisection.

#include "region/least_distance.h"

#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "exact/decimal.h"
#include "market/sample.h"
#include "proof/certificate.h"
#include "region/level.h"
#include "region/outer_customers.h"
#include "reply/reduce.h"
#include "solve/fast/fast.h"
#include "standoff/planning.h"

namespace standoff {
namespace {

/// Distances are tried as decimals of at most this many digits, which resolve kDistanceTolerance.
constexpr int kDistanceDigits = 13;
/// A decimal this short seldom falls in a settled bracket by chance, so it is worth a try.
constexpr int kRoundDigits = 6;
/// Tolerances, as parts of kDistanceTolerance. A bracket is settled at the first, which leaves room
/// for rounding in `verify`. A lower end is tried at the second, so that it still settles the
/// bracket once it is cut to kDistanceDigits. A proof is extended to within the third of its limit.
constexpr double kSettled = 0.99, kLowerEnd = 0.97, kProofMargin = 0.01;
/// In the same parts, the ranges above an estimate in which an upper end is tried. The first starts
/// just under the estimate, in case the answer is a round number.
constexpr std::array<std::pair<double, double>, 2> kUpperEnds = {{{-1e-3, 0.5}, {0.4, 0.8}}};
/// A tolerance, relative to the market's diagonal: an estimate of γ under this may stand for 0.
constexpr double kNearZero = 0x1p-44;

// The rest are tuned, and affect only the speed.
/// Up to here, the whole level is quicker than closing in on it by several optima.
constexpr std::size_t kFewCustomers = 3000;
/// A level under this part of the total is so far out that only the outer customers are traced.
constexpr Mass kFarOut = 2048;
/// As parts of the diagonal, the reach of a reduction round a known optimum, and the widest tried.
constexpr double kNearReach = 0x1p-18, kLastReach = 0x1p-6;

/// The decimal with the fewest digits from `low` to `high`, which are not nearly equal.
double shortest_between(double low, double high) {
  int digits = 1;
  while (digits < kDistanceDigits && truncated(high, digits) < low) ++digits;
  return truncated(high, digits);
}

class Bracketing {
 public:
  Bracketing(const Condensed& instances, Mass level, std::optional<TooShort> known, Work& work)
      : instances_(instances),
        instance_(instances.instance(0)),
        level_(level),
        per_gamma_(mpq_class(2 / instances.market().scale()).get_d()),
        work_(work),
        found_{std::move(known), nullptr} {}

  Bracket run() {
    std::optional<Tightest> estimate;
    // Few customers lie near a level that is far out, which makes it cheap to trace.
    if (instance_.points.size > kFewCustomers) {
      estimate = level_ <= instance_.total / kFarOut ? tightest_on_outer_customers() : close_in();
    }
    if (!estimate && !is_settled()) estimate = tightest(ReducedProblem(instance_), level_, work_);
    if (estimate) confirm(*estimate);
    bisect();
    // An estimate may overshoot a round answer, by an amount that depends on the processor.
    if (high() > 0) solve_if_inside(truncated(high(), kRoundDigits));
    return std::move(found_);
  }

 private:
  double low() const { return found_.too_short ? found_.too_short->min_distance : -1; }
  double high() const { return found_.enough ? found_.enough->min_distance : INFINITY; }
  [[nodiscard]] bool is_settled() const {
    return high() == 0 || high() <= low() * (1 + kSettled * kDistanceTolerance);
  }

  struct Trial {
    double gamma;
    std::shared_ptr<const Solved> solved;
    /// By how much the loss exceeds the greatest that meets the goal, less a half.
    double excess;
  };

  /// Narrows the bracket by the optimum at a distance inside it.
  Trial solve_at(double distance, const std::optional<Vec2>& near = std::nullopt) {
    auto solved = std::make_shared<const Solved>(instances_, distance, near, work_);
    const Optimum& optimum = solved->optimum;
    Trial trial = {distance / per_gamma_, solved,
                   static_cast<double>(optimum.reply.loss - level_) + 0.5};
    if (optimum.reply.loss < level_) {
      found_.enough = std::move(solved);
    } else {
      found_.too_short = {distance, optimum.proof};
    }
    return trial;
  }

  bool solve_if_inside(double distance, const std::optional<Vec2>& near = std::nullopt) {
    const bool is_inside = distance > low() && distance < high() && distance <= kMaxCoordinate;
    if (is_inside) solve_at(distance, near);
    return is_inside;
  }

  /// For a level that is `share` of the total.
  [[nodiscard]] Tightest tightest_in(const PointStore& drawn, double share) const {
    const Instance sample = unweighted(instance_, drawn);
    const auto level = static_cast<Mass>(share * static_cast<double>(sample.total));
    return tightest(ReducedProblem(sample), std::clamp<Mass>(level, 1, sample.total), work_);
  }

  /// From a sample: γ, and how fast it falls as the level rises.
  [[nodiscard]] std::pair<double, double> first_guess() const {
    // Tuned: the sample's size, and the step in share over which the slope is taken.
    constexpr std::size_t kOneIn = 600, kFewest = 400, kMost = 3000;
    constexpr double kStep = 0.08;
    const PointStore drawn =
        draw_sample(instance_, std::clamp(instance_.points.size / kOneIn, kFewest, kMost), work_);
    const double share = static_cast<double>(level_) / static_cast<double>(instance_.total);
    const double step = std::min(share / 2, kStep);
    const double gamma = tightest_in(drawn, share).gamma;
    return {gamma, (tightest_in(drawn, share - step).gamma - gamma) / step /
                       static_cast<double>(instance_.total)};
  }

  /// Traces only the customers outside a little less than the last estimate's γ-circle.
  std::optional<Tightest> tightest_on_outer_customers() {
    // Tuned: the first estimate's sample and share, and the radii tried, as parts of its γ.
    constexpr std::size_t kSampleSize = 2000;
    constexpr double kShare = 0.002;
    constexpr std::array kRadii = {0.97, 0.93, 0.85, 0.7};
    Tightest estimate = tightest_in(draw_sample(instance_, kSampleSize, work_), kShare);
    for (const double part : kRadii) {
      const auto outer =
          OuterCustomers::outside(instance_, estimate.site, part * estimate.gamma, work_);
      if (!outer || outer->instance.total < level_) continue;
      estimate = tightest(ReducedProblem(outer->instance), level_, work_);
      if (outer->is_valid_for(estimate.site, estimate.gamma)) return estimate;
    }
    return std::nullopt;
  }

  /// Secant steps on the least loss, until a reduction round the last optimum reaches the answer.
  std::optional<Tightest> close_in() {
    // Tuned: the most steps; the customers over which a secant is more than noise; and the part of
    // the market that is at first worth tracing, since a step costs only a few passes.
    constexpr int kMostSteps = 8, kNoise = 32, kOneIn = 200;
    auto [gamma, gamma_per_mass] = first_guess();
    const double mean_mass = static_cast<double>(instance_.total) / instance_.points.size;
    std::optional<Trial> last;
    for (int step = 0; step < kMostSteps; ++step) {
      work_.report("closing in on the distance");
      double distance = gamma > 0 ? truncated(gamma * per_gamma_, kDistanceDigits) : 0;
      if (!(distance > low() && distance < high())) distance = (low() + high()) / 2;
      if (!(distance > low() && distance >= 0 && distance <= kMaxCoordinate)) break;
      const Trial trial = solve_at(distance);
      if (is_settled()) break;
      if (last && last->excess != trial.excess) {
        const double secant = (trial.gamma - last->gamma) / (last->excess - trial.excess);
        if (std::abs(last->excess - trial.excess) > kNoise * mean_mass) gamma_per_mass = secant;
      } else if (last) {
        gamma_per_mass *= 4;
      }
      const double change = trial.excess * gamma_per_mass;
      gamma = trial.gamma + change;
      const std::size_t most = std::max(instance_.points.size / kOneIn, kCheapToTrace)
                               << std::max(0, step - 2);
      const double likely_change = std::abs(change) + mean_mass * gamma_per_mass;
      if (auto local = tightest_round(*trial.solved, likely_change, most)) return local;
      last = {trial.gamma, nullptr, trial.excess};
    }
    return std::nullopt;
  }

  /// Empty unless a reduction of at most `most` customers round the optimum reaches the answer.
  std::optional<Tightest> tightest_round(const Solved& solved, double change, std::size_t most) {
    const ApproxSite approx(solved.instance, solved.optimum.site);
    // Tuned: by how much the reach grows, how many times `most` the first step of a reduction may
    // keep, and the part of the reach within which an estimate is trusted.
    constexpr double kGrowth = 4, kFirstStep = 6, kTrusted = 0.9;
    for (double reach = std::max(kGrowth * change, least_reach_for_cones(approx));
         reach < kLastReach * instance_.box.diagonal(); reach *= kGrowth) {
      const auto near =
          tight_reduction(solved.stack, approx, reach, level_, kFirstStep * most, work_);
      if (!near || near->size() > most) break;
      const Tightest local = tightest(*near, level_, work_);
      if (length(approx.offset(local.site)) + std::abs(local.gamma - approx.gamma) <
          kTrusted * reach) {
        return local;
      }
    }
    return std::nullopt;
  }

  void confirm(const Tightest& estimate) {
    if (estimate.gamma <= kNearZero * instance_.box.diagonal()) solve_if_inside(0);
    if (!(estimate.gamma > 0)) return;
    const double least = estimate.gamma * per_gamma_;
    const double margin = least * kDistanceTolerance;
    for (const auto& [from, to] : kUpperEnds) {
      if (high() <= least + kUpperEnds.back().second * margin) break;
      solve_if_inside(shortest_between(least + from * margin, least + to * margin), estimate.site);
    }
    if (!found_.enough || is_settled()) return;
    const double below = truncated(high() * (1 - kLowerEnd * kDistanceTolerance), kDistanceDigits);
    if (auto proof = refute_by_cuts(estimate.cuts, instances_.instance(below).gamma)) {
      found_.too_short = {below, std::move(*proof)};
    } else {
      solve_if_inside(below, estimate.site);
    }
  }

  /// Raises the lower end to just under the distance at which its proof fails, and returns that.
  /// Once the proof has the right directions, this is the answer.
  double extend_proof() {
    if (!found_.too_short) return 0;
    Real heights;
    Real lengths;
    for (const RationalVec& direction : found_.too_short->proof) {
      heights = heights + threshold(instance_, direction, level_);
      lengths = lengths + length(vec_cast<Real>(direction));
    }
    const Real gamma = heights / lengths;
    const double limit = gamma.to_double() * per_gamma_;
    const double below =
        truncated(limit * (1 - kProofMargin * kDistanceTolerance), kDistanceDigits);
    if (below > low() && below < high() && instances_.instance(below).gamma < gamma) {
      found_.too_short->min_distance = below;
    }
    return limit;
  }

  void bisect() {
    // Nothing is lost once γ exceeds the diagonal. With no lower end yet, the upper one falls fast.
    constexpr double kBeyond = 1.01, kFall = 1024;
    if (!found_.enough) {
      solve_if_inside(std::min(kBeyond * per_gamma_ * instance_.box.diagonal(), kMaxCoordinate));
    }
    if (!found_.enough) {
      throw InputError(fmt::format("the distance needed exceeds the limit of {}; use larger units",
                                   kMaxCoordinate));
    }
    if (!found_.too_short) solve_if_inside(0);
    while (!is_settled()) {
      work_.count("bisections");
      const double limit = extend_proof();
      if (!is_settled()) {
        const double margin = limit * kDistanceTolerance;
        const auto [from, to] = kUpperEnds.front();
        solve_if_inside(shortest_between(limit + from * margin, limit + to * margin));
      }
      if (is_settled()) break;
      const double middle = low() > 0 ? std::sqrt(low()) * std::sqrt(high()) : high() / kFall;
      // Among the subnormal numbers there may be no double left to try.
      if (!solve_if_inside(truncated(middle, kDistanceDigits))) break;
    }
  }

  const Condensed& instances_;
  /// At R = 0. A level is the same at every R.
  const Instance instance_;
  const Mass level_;
  /// R in the user's plane for each unit of γ.
  const double per_gamma_;
  Work& work_;
  Bracket found_;
};

}  // namespace

Solved::Solved(const Condensed& instances, double distance, const std::optional<Vec2>& near,
               Work& work)
    : min_distance(distance), instance(instances.instance(distance)), stack(instance) {
  work.count("optima");
  const RealVec start = vec_cast<Real>(near.value_or(Vec2{}));
  if (near && instance.points.size > kFewCustomers) {
    stack.reduce_around(start, kNearReach * instance.box.diagonal(), std::nullopt, kWorthKeeping,
                        work);
  }
  optimum =
      near ? search(stack, start, Proposals::kFloatingPointFirst, work) : find_optimum(stack, work);
}

Bracket least_distance(const Condensed& instances, Mass level, std::optional<TooShort> known,
                       Work& work) {
  assert(level > 0);
  return Bracketing(instances, level, std::move(known), work).run();
}

}  // namespace standoff
