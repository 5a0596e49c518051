#include "solve/finish/finish.h"

#include "proof/certificate.h"
#include "reply/best_reply.h"
#include "solve/finish/centre.h"
#include "solve/finish/follower.h"
#include "solve/finish/printable.h"
#include "solve/finish/thin_region.h"
#include "standoff/errors.h"

namespace standoff {
namespace {

Choice choose_in_disc(const Market& market, const ReductionStack& stack, const Optimum& optimum,
                      const SafeDisc& disc, Work& work) {
  const std::optional<Printed> near = shortest_near_centre(market, disc.centre, disc.radius);
  const RealVec site = near ? near->site : disc.centre;
  const auto reply = [&] {
    const ApproxSite approx(stack.instance(), site);
    if (disc.problem && disc.problem->room(approx) >= 0 &&
        disc.problem->min_valid_loss <= optimum.reply.loss)
      return best_reply(*disc.problem, site, work);
    return stack.evaluate(site, approx, work).reply;
  };
  return {site, site == optimum.site ? optimum.reply : reply(),
          disc.radius - length(to_double(site - disc.centre)) * (1 + kAmpleError)};
}

Choice choose_site(const Market& market, const ReductionStack& stack, const Optimum& optimum,
                   Work& work) {
  std::optional<Choice> inside;
  if (const std::optional<SafeDisc> disc = widest_disc(stack, optimum, work)) {
    inside = choose_in_disc(market, stack, optimum, *disc, work);
    if (printed(market, inside->site).site == inside->site) return std::move(*inside);
  }
  if (std::optional<Choice> thin = printable_in_thin_region(market, stack, optimum, work)) {
    return std::move(*thin);
  }
  return inside ? std::move(*inside) : Choice{optimum.site, optimum.reply};
}

}  // namespace

void weigh_when_rounded(Leader& leader, const Market& market, const ReductionStack& stack,
                        Work& work) {
  if (!leader.rounded()) return;
  const RealVec rounded = market.to_plane(Point{leader.x, leader.y});
  const Mass loss = stack.evaluate(rounded, ApproxSite(stack.instance(), rounded), work).reply.loss;
  leader.weight_when_rounded = market.weight(stack.instance().total - loss);
}

Result result_at(const Market& market, double min_distance, const ReductionStack& stack,
                 const RealVec& site, const Reply& reply, Work& work) {
  const Instance& instance = stack.instance();
  Result result;
  static_cast<Totals&>(result) = market.totals();
  result.min_distance = min_distance + 0.0;
  static_cast<Site&>(result.leader) = site_at(market, site, instance.total - reply.loss);
  weigh_when_rounded(result.leader, market, stack, work);
  result.follower = place_follower(
      market, stack.smallest_for(ApproxSite(instance, site), reply.loss), site, reply, work);
  return result;
}

Result respond_at(const Market& market, double min_distance, const RealVec& site, Work& work) {
  const Instance instance = market.instance(min_distance);
  const ReductionStack stack(instance);
  work.report("finding the best reply");
  const Reply reply = best_reply(stack.innermost(), site, work, Spans::kAll);
  Result result = result_at(market, min_distance, stack, site, reply, work);
  if (!is_pinned(reply)) {
    result.leader.slack =
        printed_slack(market, slack_at(stack.innermost(), site, reply.loss, work));
  }
  result.method = "respond";
  result.angles = angles_of(reply, site, instance);
  result.counts = work.counts();
  return result;
}

Result finish(const Market& market, double min_distance, const ReductionStack& stack,
              const Optimum& optimum, Work& work) {
  const Choice choice = choose_site(market, stack, optimum, work);
  if (choice.reply.loss != optimum.reply.loss) {
    throw InternalError("the loss changed while an optimal site was being centred");
  }
  Result result = result_at(market, min_distance, stack, choice.site, choice.reply, work);
  result.leader.slack = printed_slack(market, choice.slack);
  result.proof = proof_text(optimum.proof);
  return result;
}

Result certify(const Market& market, double min_distance, const RealVec& site, Mass loss,
               Work& work) {
  const Instance instance = market.instance(min_distance);
  ReductionStack stack(instance);
  if (best_reply(stack.innermost(), site, work).loss != loss) {
    throw InternalError("the method's site does not have the loss that it found");
  }
  const Optimum optimum = search(stack, site, Proposals::kFloatingPointFirst, work);
  if (optimum.reply.loss != loss) throw InternalError("the method missed a better site");
  return finish(market, min_distance, stack, optimum, work);
}

}  // namespace standoff
