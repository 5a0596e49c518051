#include "solve/fast/degenerate/sliver.h"

#include <algorithm>

#include "exact/predicates.h"
#include "proof/certificate.h"
#include "reply/slack.h"
#include "solve/fast/degenerate/street_search.h"
#include "solve/fast/degenerate/stretch.h"
#include "solve/fast/fast.h"
#include "solve/finish/centre.h"
#include "solve/finish/finish.h"
#include "solve/finish/follower.h"
#include "solve/finish/printable.h"
#include "solve/finish/thin_region.h"

// The stretched instance's γ makes up for its rounding. So what a follower takes there it takes in
// truth, and a proof carries over. A site that can move by twice that γ there loses no more in
// truth either.

namespace standoff {
namespace {

Directions original_proof(const Stretched& stretched, Directions proof) {
  mpz_class denominator = 1;
  for (RationalVec& d : proof) {
    d = as_rational(stretched.map().original_direction(vec_cast<Real>(d)));
    denominator = lcm(denominator, lcm(d.x.get_den(), d.y.get_den()));
  }
  for (RationalVec& d : proof) d = mpq_class(denominator) * d;
  return proof;
}

/// Empty where rounding could have changed it.
std::optional<Mass> true_loss(const Stretched& stretched, const ReductionStack& stack,
                              const RealVec& site, Work& work) {
  const RealVec image = stretched.map().image_of(site);
  const ApproxSite approx(stack.instance(), image);
  const auto [reply, problem] = stack.evaluate(image, approx, work);
  if (stretched.is_exact()) return reply.loss;
  const double reach = 2 * stretched.error();
  if (problem->room(approx) < reach ||
      !threats(*problem, approx, reach, reply.loss, work).empty()) {
    return std::nullopt;
  }
  return reply.loss;
}

/// The site and the reply are of the stretched instance, and the slack is of the true one.
std::optional<Choice> choose_in_disc(const Market& market, const Stretched& stretched,
                                     const ReductionStack& stack, const Optimum& optimum,
                                     Work& work) {
  // Needed: the stretch's error and the centre's rounding together stay under what is given up of
  // the radius.
  constexpr double kErrors = 64;
  constexpr double kRounding = 1.0 / 16;
  constexpr double kKept = 0.875;
  const std::optional<SafeDisc> disc = widest_disc(stack, optimum, work);
  if (!disc || disc->radius < kErrors * stretched.error()) return std::nullopt;
  const RealVec middle = stretched.map().original_of(
      round_point_near(to_double(disc->centre), {}, kRounding * disc->radius));
  const double radius = kKept * disc->radius / stretched.gain();
  const std::optional<Printed> near = shortest_near_centre(market, middle, radius);
  const RealVec site = near ? near->site : middle;
  const RealVec image = stretched.map().image_of(site);
  return Choice{image, stack.evaluate(image, ApproxSite(stack.instance(), image), work).reply,
                radius - length(to_double(site - middle))};
}

/// Only an exact stretch can show a region with no area.
Choice choose_exactly(const Market& market, const Stretched& stretched, const ReductionStack& stack,
                      const Optimum& optimum, Work& work) {
  const std::optional<Choice> inside = choose_in_disc(market, stretched, stack, optimum, work);
  if (inside) {
    const RealVec site = stretched.map().original_of(inside->site);
    if (printed(market, site).site == site) return *inside;
  }
  return printable_in_thin_region(market, stack, optimum, work, &stretched.map())
      .value_or(inside.value_or(Choice{optimum.site, optimum.reply}));
}

/// Directions between which the follower surely does its best, in the true instance.
std::optional<std::array<RealVec, 2>> opening_of(const Stretched& stretched, const Choice& choice) {
  const Span& span = *std::ranges::max_element(choice.reply.spans, {}, &Span::width);
  const bool is_wide = span.is_sure_without(8);
  if (!is_wide && !stretched.is_exact()) return std::nullopt;
  const auto edge = [&](int eighths, const ArcEnd& end) {
    return stretched.map().original_direction(
        is_wide ? direction_at<Real>(span.start + span.width * eighths / 8, Frame{})
                : end.direction(choice.site, 0));
  };
  return std::array{edge(1, span.from), edge(7, span.to)};
}

}  // namespace

std::optional<Result> solve_sliver(const Market& market, const Instance& instance, Work& work) {
  if (instance.gamma.sign() != 0) return std::nullopt;
  const std::optional<Stretched> stretched = Stretched::of(instance, work);
  if (!stretched) return std::nullopt;
  const Instance round = stretched->instance();
  ReductionStack stack(round);
  std::optional<Optimum> optimum = search_street(stack, work);
  const bool is_on_street = optimum.has_value();
  if (!optimum) {
    optimum = estimate_and_search(
        stack, work,
        stretched->is_exact() ? Proposals::kFloatingPointFirst : Proposals::kFloatingPointOnly);
  }
  if (optimum->proof.empty()) return std::nullopt;
  const std::optional<Choice> choice =
      stretched->is_exact() ? choose_exactly(market, *stretched, stack, *optimum, work)
                            : choose_in_disc(market, *stretched, stack, *optimum, work);
  if (!choice) return std::nullopt;
  const std::optional<std::array<RealVec, 2>> opening = opening_of(*stretched, *choice);
  if (!opening) return std::nullopt;
  // Its reductions are not valid for a site that printing moves off the street.
  if (is_on_street) stack = ReductionStack(round);

  const RealVec site = stretched->map().original_of(choice->site);
  const Mass loss = choice->reply.loss;
  Result result;
  static_cast<Totals&>(result) = market.totals();
  static_cast<Site&>(result.leader) = site_at(market, site, instance.total - loss);
  result.leader.slack = printed_slack(market, choice->slack);
  if (result.leader.rounded()) {
    const RealVec rounded = market.to_plane(Point{result.leader.x, result.leader.y});
    if (const std::optional<Mass> lost = true_loss(*stretched, stack, rounded, work)) {
      result.leader.weight_when_rounded = market.weight(instance.total - *lost);
    } else {
      weigh_when_rounded(result.leader, market, ReductionStack(instance), work);
    }
  }
  result.follower = place_follower_between(market, ReducedProblem(instance), site, (*opening)[0],
                                           (*opening)[1], loss, work);
  result.proof = proof_text(original_proof(*stretched, optimum->proof));
  return result;
}

}  // namespace standoff
