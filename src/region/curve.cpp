// The best share as the minimal distance grows.

#include <fmt/format.h>

#include "exact/decimal.h"
#include "proof/certificate.h"
#include "region/least_distance.h"
#include "region/outer_customers.h"
#include "solve/fast/fast.h"
#include "solve/finish/printable.h"
#include "standoff/planning.h"

namespace standoff {
namespace {

// The defaults that docs/planning.md gives.
constexpr std::size_t kMostForEveryStep = 100;
constexpr int kUsualSamples = 50;
/// Sampled distances are cut to this many digits, which are more than their spacing needs.
constexpr int kSampleDigits = 7;
/// A tolerance that keeps a round distance from being cut to 0.999… of itself.
constexpr double kRoundUp = 1 + 0x1p-40;

CurvePoint point_of(const Market& market, double distance, const Optimum& optimum) {
  return {distance, site_at(market, optimum.site, market.instance(0).total - optimum.reply.loss),
          distance, proof_text(optimum.proof)};
}

CurvePoint point_of(const Market& market, const Solved& solved) {
  return point_of(market, solved.min_distance, solved.optimum);
}

/// Finds the optimum at one rising distance after another. Each is near the last, so the customers
/// well within γ of that need not be read again.
class RisingDistances {
 public:
  Optimum next(const Instance& instance, Work& work) {
    const double gamma = instance.gamma.to_double();
    const Vec2 before = site_;
    Optimum optimum = solve_near(instance, gamma, 2 * move_ + (gamma - gamma_), work);
    site_ = to_double(optimum.site);
    move_ = gamma_ > 0 ? std::max(length(site_ - before), move_ / 2) : 0;
    gamma_ = gamma;
    return optimum;
  }

 private:
  Optimum solve_near(const Instance& instance, double gamma, double margin, Work& work) {
    constexpr std::size_t kWorthLeavingOut = 3000;  // Tuned: fewer are solved at once.
    for (; instance.points.size > kWorthLeavingOut; margin *= 2) {
      const auto outer = OuterCustomers::outside(instance, site_, gamma - margin, work);
      if (!outer || !(margin > 0)) break;
      ReductionStack stack(outer->instance);
      Optimum optimum = find_optimum(stack, work);
      site_ = to_double(optimum.site);
      if (outer->is_valid_for(site_, gamma)) return optimum;
    }
    ReductionStack stack(instance);
    return find_optimum(stack, work);
  }

  Vec2 site_;
  double gamma_ = 0;
  /// About how far the optimum has been moving at each step.
  double move_ = 0;
};

std::vector<CurvePoint> every_step(const Market& market, double up_to, Work& work) {
  const Condensed instances(market);
  auto solved = std::make_shared<const Solved>(instances, 0, std::nullopt, work);
  const auto first_loss = static_cast<double>(solved->optimum.reply.loss);
  std::vector<CurvePoint> points;
  while (solved->min_distance <= up_to) {
    CurvePoint& point = points.emplace_back(point_of(market, *solved));
    const Optimum& optimum = solved->optimum;
    if (optimum.reply.loss == 0) break;
    work.report("following the curve", 1 - static_cast<double>(optimum.reply.loss) / first_loss);
    Bracket next = least_distance(instances, optimum.reply.loss,
                                  TooShort{solved->min_distance, optimum.proof}, work);
    if (!next.too_short) throw InternalError("the curve has lost its place");
    point.holds_to = std::min(next.too_short->min_distance, up_to);
    point.proof = proof_text(next.too_short->proof);
    solved = std::move(next.enough);
  }
  return points;
}

std::vector<CurvePoint> samples_of(const Market& market, std::optional<double> up_to, int samples,
                                   Work& work) {
  const Condensed instances(market);
  const CurvePoint last = up_to ? point_of(market, Solved(instances, *up_to, std::nullopt, work))
                                : point_of(market, *least_distance(instances, 1, {}, work).enough);
  std::vector<CurvePoint> points;
  RisingDistances rising;
  for (int k = 0; k + 1 < samples && last.min_distance > 0; ++k) {
    work.report("following the curve", static_cast<double>(k) / samples);
    const double even = last.min_distance * k / (samples - 1);
    const double distance = k == 0 ? 0 : truncated(even * kRoundUp, kSampleDigits);
    if (k > 0 && distance <= points.back().min_distance) continue;
    points.push_back(point_of(market, distance, rising.next(instances.instance(distance), work)));
  }
  points.push_back(last);
  return points;
}

}  // namespace

Curve curve(const Customers& customers, const CurveOptions& range, const Options& options) {
  if (range.up_to && !(*range.up_to >= 0 && *range.up_to <= kMaxCoordinate)) {
    throw InputError(fmt::format("the curve is to end at {}; give a distance from 0 to {}",
                                 *range.up_to, kMaxCoordinate));
  }
  const int samples = range.samples.value_or(kUsualSamples);
  if (samples < 2 || samples > kMaxCurveSamples) {
    throw InputError(
        fmt::format("the number of samples is {}; give 2 to {}", samples, kMaxCurveSamples));
  }
  Work work(options);
  const Market market(customers, work);
  Curve result = {
      market.totals(), !range.samples && market.points().size <= kMostForEveryStep, {}, {}};
  result.points = result.every_step ? every_step(market, range.up_to.value_or(INFINITY), work)
                                    : samples_of(market, range.up_to, samples, work);
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
