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

Choice choose_in_disc(const Market& market, const Lens& lens, const Optimum& optimum,
                      const SafeDisc& disc, Work& work) {
  std::optional<Printed> near = shortest_within(market, disc.centre, disc.radius / 32);
  if (!near) near = shortest_within(market, disc.centre, disc.radius);
  const RealVec site = near ? near->site : disc.centre;
  return {site,
          site == optimum.site ? optimum.reply
                               : lens.evaluate(site, Aim(lens.game(), site), work).reply,
          disc.radius - length(to_double(site - disc.centre)) * (1 + 0x1p-40)};
}

Choice choose_site(const Market& market, const Lens& lens, const Optimum& optimum, Work& work) {
  std::optional<Choice> inside;
  if (const std::optional<SafeDisc> disc = widest_disc(lens, optimum, work)) {
    inside = choose_in_disc(market, lens, optimum, *disc, work);
    if (printed(market, inside->site).site == inside->site) return std::move(*inside);
  }
  if (std::optional<Choice> thin = printable_in_thin_region(market, lens, optimum, work)) {
    return std::move(*thin);
  }
  return inside ? std::move(*inside) : Choice{optimum.site, optimum.reply};
}

}  // namespace

void weigh_when_rounded(Leader& leader, const Market& market, const Lens& lens, Work& work) {
  if (!leader.rounded()) return;
  const RealVec rounded = market.to_plane(Point{leader.x, leader.y});
  const Mass loss = lens.evaluate(rounded, Aim(lens.game(), rounded), work).reply.loss;
  leader.weight_when_rounded = market.weight(lens.game().total - loss);
}

Result result_at(const Market& market, double min_distance, const Lens& lens, const RealVec& site,
                 const Reply& reply, Work& work) {
  const Game& game = lens.game();
  Result result;
  static_cast<Totals&>(result) = market.totals();
  result.min_distance = min_distance + 0.0;
  static_cast<Site&>(result.leader) = site_at(market, site, game.total - reply.loss);
  weigh_when_rounded(result.leader, market, lens, work);
  result.follower =
      place_follower(market, lens.smallest_for(Aim(game, site), reply.loss), site, reply, work);
  return result;
}

Result respond_at(const Market& market, double min_distance, const RealVec& site, Work& work) {
  const Game game = market.game(min_distance);
  const Lens lens(game);
  work.report("finding the best reply");
  const Reply reply = best_reply(lens.innermost(), site, work, Spans::kAll);
  Result result = result_at(market, min_distance, lens, site, reply, work);
  if (!is_pinned(reply)) {
    result.leader.slack = printed_slack(market, slack_at(lens.innermost(), site, reply.loss, work));
  }
  result.method = "respond";
  result.angles = angles_of(reply, site, game);
  result.counts = work.counts();
  return result;
}

Result finish(const Market& market, double min_distance, const Lens& lens, const Optimum& optimum,
              Work& work) {
  const Choice choice = choose_site(market, lens, optimum, work);
  if (choice.reply.loss != optimum.reply.loss) {
    throw InternalError("the loss changed while an optimal site was being centred");
  }
  Result result = result_at(market, min_distance, lens, choice.site, choice.reply, work);
  result.leader.slack = printed_slack(market, choice.slack);
  result.proof = proof_text(optimum.proof);
  return result;
}

Result certify(const Market& market, double min_distance, const RealVec& site, Mass loss,
               Work& work) {
  const Game game = market.game(min_distance);
  Lens lens(game);
  if (best_reply(lens.innermost(), site, work).loss != loss) {
    throw InternalError("the method's site does not have the loss that it found");
  }
  const Optimum optimum = search(lens, site, Proposals::kFloatingPointFirst, work);
  if (optimum.reply.loss != loss) throw InternalError("the method missed a better site");
  return finish(market, min_distance, lens, optimum, work);
}

}  // namespace standoff
