#include "solve/fast/descend.h"

#include <algorithm>

#include "market/sample.h"
#include "solve/cutting/search.h"
#include "solve/fast/degenerate/aggregate_collinear.h"
#include "solve/fast/estimate.h"
#include "solve/fast/working_set.h"

namespace standoff {
namespace {

// These are tuned, on the markets of the benchmark.

/// Exact cuts on this many cost less than another round of estimates.
constexpr std::size_t kFewEnough = 1000;
/// Each sample is this many times smaller than the next.
constexpr std::size_t kSampleRatio = 8;
constexpr std::size_t kLeastSample = 250;
/// In a smaller market, a relaxation would keep too many of the customers.
constexpr std::size_t kWorthRelaxing = 50'000;
/// While the estimate still improves, another pass is cheaper than a large reduction. These are the
/// parts that the first one and a later one may keep, and what each further step adds to them.
constexpr double kFirstMayKeep = 0.09;
constexpr double kLaterMayKeep = 0.3;
constexpr double kImpatience = 0.05;
constexpr double kMostKept = 0.7;
/// Once it has settled, the parts that a reduction of a large and of a small problem may keep.
constexpr double kLargeMayKeep = 0.6;
constexpr double kSmallMayKeep = 0.4;
/// How many times it may leave a reduction before the exact search takes over.
constexpr int kMostRetreats = 4;
/// The first estimate's error, as a part of the median distance to a customer.
constexpr double kFirstError = 1.0 / 3;
/// The start is rounded by up to this part of its error.
constexpr double kRounding = 1.0 / 16;
/// Cliffs can put the optimum this many rows from where the model has it.
constexpr double kCliffError = 0.3;

/// The estimate from a sample whose customers all weigh 1.
Estimate estimate_from(const Instance& sample, Work& work) {
  const std::size_t size = sample.points.size;
  const auto start = [&] {
    if (size < 4 * kLeastSample) {
      PointStore images;
      for (std::size_t i = 0; i < size; ++i)
        images.add(sample.frame.image_of(sample.points.at(i)), 1);
      const Vec2 median = median_point(images.points());
      return Estimate(median, kFirstError * median_distance(images.points(), median));
    }
    const PointStore fewer = draw_sample(sample, std::max(size / kSampleRatio, kLeastSample), work);
    return estimate_from(unweighted(sample, fewer), work);
  };
  Estimate estimate = start();
  estimate.forget();
  const ReducedProblem problem(sample);
  const double grain = 1 / static_cast<double>(size);
  constexpr int kMostSteps = 16;
  for (int step = 0; step < kMostSteps; ++step) {
    if (step == 0 || !estimate.has_settled()) estimate.distrust_spacing();
    if (!estimate.improve(problem, {grain, grain / 4}, work)) break;
    // A second look shows whether the model's step did what it promised.
    if (step > 0 && (estimate.has_settled() || estimate.is_in_valley())) break;
  }
  return estimate;
}

Mass approx_loss(const Instance& instance, const Vec2& site, Work& work) {
  const ReducedProblem problem(instance);
  return Histogram(problem, ApproxSite(instance, vec_cast<Real>(site)), 0, Certainty::kProbably,
                   work)
      .peak()
      .taken;
}

/// A bin's middle stands for all of its directions, in which some customers come and go.
Noise noise_of(const ReducedProblem& problem, double grain) {
  double bins = 0;
  for (const Sector& sector : problem.sectors)
    bins += bins_for(sector, problem.instance->frame).count;
  const double part =
      static_cast<double>(problem.size()) / static_cast<double>(problem.instance->points.size);
  // Tuned: the variance of that, as a part of the weight that ends in a bin.
  constexpr double kWithinBin = 0.1;
  return {grain, kWithinBin * grain * part / bins};
}

/// Whether a few weights read the same backwards, as those of a symmetric raster do.
bool may_be_symmetric(const WeightedPoints& points) {
  constexpr std::size_t kLooks = 15;  // Tuned.
  for (std::size_t row = 0; row < points.size; row += points.size / kLooks + 1) {
    if (points.mass(row) != points.mass(points.size - 1 - row)) return false;
  }
  return true;
}

enum class Outcome { kReduced, kHasCliffs, kStuck };

/// Steps until a reduction is worth its cost, and makes it. The working set, while there is one,
/// learns from each step on the whole instance.
Outcome reduce_once(Estimate& estimate, ReductionStack& stack, std::optional<WorkingSet>& set,
                    double grain, Work& work) {
  const Noise noise = noise_of(stack.innermost(), grain);
  estimate.restart();
  constexpr int kMostSteps = 24;
  for (int step = 0; step < kMostSteps; ++step) {
    if (!estimate.improve(stack.innermost(), noise, work)) break;
    const bool has_cliffs = set && stack.reductions() == 0 &&
                            set->learn(estimate.expected(), estimate.spacing()) &&
                            estimate.error() < set->row_spacing();
    if (has_cliffs) estimate.raise_error_to(kCliffError * set->row_spacing());
    double most_kept = std::min(
        (stack.reductions() > 0 ? kLaterMayKeep : kFirstMayKeep) + kImpatience * step, kMostKept);
    if (estimate.has_settled() && !has_cliffs)
      most_kept = stack.innermost().size() > 4 * kFewEnough ? kLargeMayKeep : kSmallMayKeep;
    if (estimate.reduce_around(stack, most_kept, work)) return Outcome::kReduced;
    if (has_cliffs) return Outcome::kHasCliffs;
    if (estimate.has_settled()) break;
  }
  return Outcome::kStuck;
}

/// Bins cannot show the cliff in the loss that a line of customers makes, but exact cuts can, and
/// on aggregates they are cheap. Moves the innermost reduction to where they lead. Empty if it has
/// no lines.
std::optional<Start> search_aggregates(ReductionStack& stack, Work& work) {
  // Tuned: a site with this part of the reach as room stays. Otherwise the reach grows by kWider,
  // and the reduction may list some customers twice.
  constexpr double kWellWithin = 0.6;
  constexpr double kWider = 3;
  constexpr double kMoreThanAll = 1.5;
  constexpr int kMostMoves = 4;
  std::optional<Start> start;
  for (int move = 0; move < kMostMoves && stack.reductions() > 0; ++move) {
    std::optional<Aggregated> aggregated = aggregate_collinear(stack.innermost());
    if (!aggregated) break;
    const Vec2 centre = aggregated->problem.centre.value().high;
    ReductionStack approx(std::move(aggregated->problem));
    const Optimum found =
        search(approx, vec_cast<Real>(centre), Proposals::kFloatingPointOnly, work);
    const TrustRegion reach = stack.innermost().trust_region();
    start = {found.site, reach.radius / 4};
    if (!found.proof.empty() || stack.innermost().room(ApproxSite(stack.instance(), found.site)) >
                                    kWellWithin * reach.radius) {
      const double spacing = reach.radius / static_cast<double>(stack.innermost().size());
      // Tuned: how far the true optimum may be from that of the aggregates.
      constexpr double kThicknesses = 4;
      constexpr double kSpacings = 256;
      start->near = kThicknesses * aggregated->thickness + kSpacings * spacing;
      break;
    }
    stack.pop();
    if (!stack.reduce_around(found.site, kWider * reach, std::nullopt, kMoreThanAll, work)) break;
  }
  return start;
}

}  // namespace

Start descend(ReductionStack& stack, Work& work) {
  const Instance& instance = stack.instance();
  PointStore sample =
      draw_sample(instance, std::max(instance.points.size / kThinning, kLeastSample), work);
  Estimate estimate = estimate_from(unweighted(instance, sample), work);
  const double grain = typical_weight(sample.points()) / static_cast<double>(instance.total);
  if (instance.gamma.sign() == 0) {
    // A heavy customer is a pit in the loss, which steps would only ever approach.
    const std::optional<Vec2> heavy = heavy_position(sample.points());
    const Instance drawn = unweighted(instance, sample);
    if (heavy && approx_loss(drawn, *heavy, work) <
                     approx_loss(drawn, instance.frame.point_of(estimate.site()), work)) {
      return {vec_cast<Real>(*heavy), estimate.error()};
    }
  }
  sample = {};
  estimate.forget();

  std::optional<WorkingSet> set;
  if (instance.points.size >= kWorthRelaxing && instance.frame.is_plain()) set.emplace();
  // A symmetric market has its optimum exactly here, where no estimate would quite land. But this
  // is also the one site from which a grid shows no spikes.
  const Vec2 centre = 0.5 * (instance.box.least + instance.box.greatest);
  const Vec2 centre_image = instance.frame.image_of(centre);
  if (!set || may_be_symmetric(instance.points)) estimate.prefer(centre_image);

  constexpr int kMostReductions = 40;
  int retreats = 0;
  for (int reduction = 0; reduction < kMostReductions && stack.innermost().size() > kFewEnough;
       ++reduction) {
    const Outcome outcome = reduce_once(estimate, stack, set, grain, work);
    if (outcome == Outcome::kReduced) {
      const bool stays = length(estimate.site() - centre_image) < estimate.error();
      if (reduction == 0 && estimate.has_settled() && stays) break;
      if (std::optional<Start> start = search_aggregates(stack, work)) return std::move(*start);
      if (estimate.is_in_valley())
        return {vec_cast<Real>(instance.frame.point_of(estimate.site()))};
      continue;
    }
    if (outcome == Outcome::kStuck) {
      if (estimate.is_well_within(stack.innermost()) || ++retreats > kMostRetreats) break;
      stack.pop();
      estimate.take_more_care();
    }
    if (set && stack.reductions() == 0 && estimate.error() < set->row_spacing()) {
      if (std::optional<Start> start =
              set->settle(stack, vec_cast<Real>(estimate.site()), estimate.error(), work))
        return std::move(*start);
      set.reset();
    }
  }
  estimate.prefer(centre_image);
  const double error = estimate.error();
  if (estimate.site() == centre_image) return {vec_cast<Real>(centre), 2 * error};
  return {round_point_near(instance.frame.point_of(estimate.site()), {}, kRounding * error),
          2 * error};
}

}  // namespace standoff
