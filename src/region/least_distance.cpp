// Floating point finds the least distance to a dozen digits. An exact optimum just above it and an
// exact proof just below it then settle the matter. If either fails, exact steps take over, and
// alternate with bisection.

#include "region/least_distance.h"

#include <fmt/format.h>

#include <algorithm>

#include "exact/decimal.h"
#include "market/sample.h"
#include "proof/certificate.h"
#include "region/outer_customers.h"
#include "region/tight_reduction.h"
#include "region/tightest.h"
#include "solve/fast/fast.h"
#include "standoff/planning.h"

namespace standoff {
namespace {

/// Up to here, the whole level is quicker than closing in on it by several optima.
constexpr std::size_t kFewCustomers = 3000;
constexpr int kDistanceDigits = 13;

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
      estimate = level_ <= instance_.total / 2048 ? tightest_on_outer_customers() : close_in();
    }
    if (!estimate && !is_settled()) estimate = tightest(ReducedProblem(instance_), level_, work_);
    if (estimate) confirm(*estimate);
    bisect();
    return std::move(found_);
  }

 private:
  [[nodiscard]] double low() const {
    return found_.too_short ? found_.too_short->min_distance : -1;
  }
  [[nodiscard]] double high() const {
    return found_.enough ? found_.enough->min_distance : INFINITY;
  }
  [[nodiscard]] bool is_settled() const {
    return high() == 0 || high() <= low() * (1 + 0.99 * kDistanceTolerance);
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

  bool solve_if_inside(double distance, const std::optional<Vec2>& near) {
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
    const PointStore drawn = draw_sample(
        instance_, std::clamp<std::size_t>(instance_.points.size / 600, 400, 3000), work_);
    const double share = static_cast<double>(level_) / static_cast<double>(instance_.total);
    const double step = std::min(share / 2, 0.08);
    const double gamma = tightest_in(drawn, share).gamma;
    return {gamma, (tightest_in(drawn, share - step).gamma - gamma) / step /
                       static_cast<double>(instance_.total)};
  }

  /// Traces only the customers outside a little less than the last estimate's γ-circle.
  std::optional<Tightest> tightest_on_outer_customers() {
    constexpr std::size_t kSampleSize = 2000;
    Tightest estimate = tightest_in(draw_sample(instance_, kSampleSize, work_), 0.002);
    for (const double part : {0.97, 0.93, 0.85, 0.7}) {
      const std::optional<OuterCustomers> outer =
          OuterCustomers::outside(instance_, estimate.site, part * estimate.gamma, work_);
      if (!outer) continue;
      const Instance rest = outer->instance();
      if (rest.total < level_) continue;
      estimate = tightest(ReducedProblem(rest), level_, work_);
      if (outer->is_valid_for(estimate.site, estimate.gamma)) return estimate;
    }
    return std::nullopt;
  }

  /// Secant steps on the least loss, until a reduction round the last optimum reaches the answer.
  std::optional<Tightest> close_in() {
    constexpr int kMostSteps = 8;
    auto [gamma, gamma_per_mass] = first_guess();
    const double mean_mass =
        static_cast<double>(instance_.total) / static_cast<double>(instance_.points.size);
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
        // Over a few customers, a secant is mostly noise.
        if (std::abs(last->excess - trial.excess) > 32 * mean_mass) {
          gamma_per_mass = secant;
        }
      } else if (last) {
        gamma_per_mass *= 4;
      }
      const double change = trial.excess * gamma_per_mass;
      gamma = trial.gamma + change;
      // Tracing a reduction costs far more than a pass over it, so at first another step is
      // cheaper.
      const std::size_t most = std::max<std::size_t>(instance_.points.size / 200, kCheapToTrace)
                               << std::max(0, step - 2);
      const double likely_change = std::abs(change) + mean_mass * gamma_per_mass;
      if (std::optional<Tightest> local = tightest_round(*trial.solved, likely_change, most))
        return local;
      last = {trial.gamma, nullptr, trial.excess};
    }
    return std::nullopt;
  }

  /// Empty unless a reduction of at most `most` customers round the optimum reaches the answer.
  std::optional<Tightest> tightest_round(const Solved& solved, double change, std::size_t most) {
    const ApproxSite approx(solved.instance, solved.optimum.site);
    const double diagonal = instance_.box.diagonal();
    for (double reach = std::max(4 * change, least_reach_for_cones(approx)); reach < diagonal / 64;
         reach *= 4) {
      const std::optional<ReducedProblem> near =
          tight_reduction(solved.stack, approx, reach, level_, 6 * most, work_);
      if (!near || near->size() > most) break;
      const Tightest local = tightest(*near, level_, work_);
      if (length(approx.offset(local.site)) + std::abs(local.gamma - approx.gamma) < 0.9 * reach) {
        return local;
      }
    }
    return std::nullopt;
  }

  void confirm(const Tightest& estimate) {
    if (estimate.gamma <= 0x1p-44 * instance_.box.diagonal()) solve_if_inside(0, std::nullopt);
    if (!(estimate.gamma > 0)) return;
    const double least = estimate.gamma * per_gamma_;
    const double margin = least * kDistanceTolerance;
    // The first range reaches just under the estimate, in case the answer is a round number.
    for (const auto& [from, to] : {std::pair(-1e-3, 0.5), std::pair(0.4, 0.8)}) {
      if (high() <= least + 0.8 * margin) break;
      solve_if_inside(shortest_between(least + from * margin, least + to * margin), estimate.site);
    }
    if (!found_.enough || is_settled()) return;
    const double below = truncated(high() * (1 - 0.97 * kDistanceTolerance), kDistanceDigits);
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
    const double below = truncated(limit * (1 - 0.01 * kDistanceTolerance), kDistanceDigits);
    if (below > low() && below < high() && instances_.instance(below).gamma < gamma) {
      found_.too_short->min_distance = below;
    }
    return limit;
  }

  void bisect() {
    if (!found_.enough) {
      const double across = std::min(1.01 * per_gamma_ * instance_.box.diagonal(), kMaxCoordinate);
      solve_if_inside(across, std::nullopt);
    }
    if (!found_.enough) {
      throw InputError(fmt::format("the distance needed exceeds the limit of {}; use larger units",
                                   kMaxCoordinate));
    }
    if (!found_.too_short) solve_if_inside(0, std::nullopt);
    while (!is_settled()) {
      work_.count("bisections");
      const double limit = extend_proof();
      if (!is_settled()) {
        const double margin = limit * kDistanceTolerance;
        solve_if_inside(shortest_between(limit - 1e-3 * margin, limit + 0.5 * margin),
                        std::nullopt);
      }
      if (is_settled()) break;
      const double middle = low() > 0 ? std::sqrt(low()) * std::sqrt(high()) : high() / 1024;
      // Among the subnormal numbers there may be no double left to try.
      if (!solve_if_inside(truncated(middle, kDistanceDigits), std::nullopt)) break;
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
  if (!near) {
    optimum = find_optimum(stack, work);
    return;
  }
  const RealVec start = vec_cast<Real>(*near);
  if (instance.points.size > kFewCustomers) {
    stack.reduce_around(start, instance.box.diagonal() / 0x1p18, std::nullopt, 0.5, work);
  }
  optimum = search(stack, start, Proposals::kFloatingPointFirst, work);
}

Bracket least_distance(const Condensed& instances, Mass level, std::optional<TooShort> known,
                       Work& work) {
  return Bracketing(instances, level, std::move(known), work).run();
}

}  // namespace standoff
