#include "solve/fast/sliver.h"

#include <algorithm>

#include "proof/certificate.h"
#include "reply/slack.h"
#include "solve/centre.h"
#include "solve/fast/fast.h"
#include "solve/fast/stretch.h"
#include "solve/finish.h"
#include "solve/follower.h"
#include "solve/printable.h"

// The stretched game's γ makes up for its rounding. So what a follower takes there it takes in
// truth, and a proof carries over. A site that can move by twice that γ there loses no more in
// truth either.

namespace standoff {
namespace {

Directions original_proof(const Stretched& stretched, Directions proof) {
  mpz_class denominator = 1;
  for (RationalVec& d : proof) {
    d = stretched.original_direction(d);
    denominator = lcm(denominator, lcm(d.x.get_den(), d.y.get_den()));
  }
  for (RationalVec& d : proof) d = mpq_class(denominator) * d;
  return proof;
}

/// Empty where rounding could have changed it.
std::optional<Mass> true_loss(const Stretched& stretched, const Lens& lens, const RealVec& site,
                              Work& work) {
  const RealVec image = stretched.image_of(site);
  const Aim aim(lens.game(), image);
  const auto [reply, view] = lens.evaluate(image, aim, work);
  const double reach = 2 * stretched.error();
  if (view->room(aim) < reach || !threats(*view, aim, reach, reply.loss, work).empty()) {
    return std::nullopt;
  }
  return reply.loss;
}

}  // namespace

std::optional<Result> solve_sliver(const Market& market, const Game& game, Work& work) {
  if (game.gamma.sign() != 0) return std::nullopt;
  const std::optional<Stretched> stretched = Stretched::of(game, work);
  if (!stretched) return std::nullopt;
  const Game round = stretched->game();
  Lens lens(round);
  const Optimum optimum = estimate_and_search(lens, work, Proposals::kFloatingPointOnly);
  if (optimum.proof.empty()) return std::nullopt;
  const std::optional<SafeDisc> disc = widest_disc(lens, optimum, work);
  if (!disc || disc->radius < 64 * stretched->error()) return std::nullopt;

  const RealVec middle =
      stretched->original_of(round_point_near(to_double(disc->centre), {}, disc->radius / 16));
  const double radius = 0.875 * disc->radius / stretched->gain();
  std::optional<Printed> near = shortest_within(market, middle, radius / 32);
  if (!near) near = shortest_within(market, middle, radius);
  const RealVec site = near ? near->site : middle;

  const RealVec image = stretched->image_of(site);
  const Reply reply = lens.evaluate(image, Aim(round, image), work).reply;
  const Span& span = *std::ranges::max_element(reply.spans, {}, &Span::width);
  if (span.width <= 16 * span.doubt) return std::nullopt;
  const auto towards = [&](int eighths) {
    const Vec2 direction = direction_at(span.start + span.width * eighths / 8);
    return vec_cast<Real>(stretched->original_direction(vec_cast<mpq_class>(direction)));
  };

  Result result;
  static_cast<Totals&>(result) = market.totals();
  static_cast<Site&>(result.leader) = site_at(market, site, game.total - reply.loss);
  result.leader.slack = printed_slack(market, radius - length(to_double(site - middle)));
  if (result.leader.rounded()) {
    const RealVec rounded = market.to_plane(Point{result.leader.x, result.leader.y});
    if (const std::optional<Mass> loss = true_loss(*stretched, lens, rounded, work)) {
      result.leader.weight_when_rounded = market.weight(game.total - *loss);
    } else {
      weigh_when_rounded(result.leader, market, Lens(game), work);
    }
  }
  result.follower =
      place_follower_between(market, View(game), site, towards(1), towards(7), reply.loss, work);
  result.proof = proof_text(original_proof(*stretched, optimum.proof));
  return result;
}

}  // namespace standoff
