#include <fmt/format.h>

#include "exact/decimal.h"
#include "proof/certificate.h"
#include "proof/plain_loss.h"
#include "proof/verify.h"
#include "reply/half_plane.h"
#include "standoff/standoff.h"

namespace standoff {
namespace {

/// Another program may divide two rounded weights, so a share may be a few doubles off.
bool is_same_share(double a, double b) { return std::abs(a - b) <= roundings(4) * b; }

void check_slack(const Market& market, Instance instance, const RealVec& site, double slack,
                 Mass loss, Work& work) {
  if (!(slack >= 0 && slack <= kMaxCoordinate)) throw Rejection("the slack is not a distance");
  if (slack == 0) return;
  instance.gamma = instance.gamma - mpq_class(typed_value(slack) * market.scale());
  if (plain_loss(instance, site, work) > loss) {
    throw Rejection(fmt::format("a leader within the slack of {} loses more", slack));
  }
}

void check_rounding(const Market& market, const Instance& instance, const Leader& leader,
                    Work& work) {
  if (!leader.rounded()) return;
  const Mass kept =
      instance.total - plain_loss(instance, market.to_plane(Point{leader.x, leader.y}), work);
  if (leader.weight_when_rounded != market.weight(kept)) {
    throw Rejection(fmt::format("the rounded leader keeps {}, which is not weight_when_rounded",
                                market.weight(kept).text()));
  }
}

}  // namespace

RealVec checked_position(const Market& market, const Site& site, std::string_view role) {
  RealVec position;
  try {
    position = market.to_plane(site);
  } catch (const InputError& error) {
    throw Rejection(fmt::format("the {} has no usable position: {}", role, error.what()));
  }
  if (site.rounded() && market.to_user(position) != Point{site.x, site.y}) {
    throw Rejection(fmt::format("the {}'s x and y are not its exact position, rounded", role));
  }
  return position;
}

Instance checked_instance(const Market& market, double distance) {
  if (!(distance >= 0 && distance <= kMaxCoordinate)) {
    throw Rejection(fmt::format("{} is not a distance", distance));
  }
  return market.instance(distance);
}

void check_totals(const Market& market, const Totals& claimed) {
  const Totals totals = market.totals();
  if (claimed.customers != totals.customers || claimed.total_weight != totals.total_weight) {
    throw Rejection(
        fmt::format("the result is for {} customers who weigh {}, but these are {} who weigh {}",
                    claimed.customers, claimed.total_weight.text(), totals.customers,
                    totals.total_weight.text()));
  }
  // The converse is no fault: a file's reader may have rounded the weights already.
  if (totals.weights_rounded && !claimed.weights_rounded) {
    throw Rejection("the weights have to be rounded, but the result does not say so");
  }
}

void check_winnings(const Market& market, const Site& site, Mass won, std::string_view role) {
  if (site.weight != market.weight(won)) {
    throw Rejection(fmt::format("the {} is said to win {}, but wins {}", role, site.weight.text(),
                                market.weight(won).text()));
  }
  if (!is_same_share(site.share, market.share(won))) {
    throw Rejection(fmt::format("the {}'s share is given as {}, but is {}", role, site.share,
                                market.share(won)));
  }
}

void check_follower(const Market& market, const Instance& instance, const RealVec& leader,
                    const Site& follower, Mass loss, Work& work) {
  const RealVec site = checked_position(market, follower, "follower");
  const RealVec step = site - leader;
  if (dot(step, step) < 4 * instance.gamma * instance.gamma) {
    throw Rejection("the follower is nearer to the leader than the minimal distance");
  }
  const Mass taken =
      site == leader ? 0
                     : HalfPlane::nearer_to(instance, site, leader).mass_in(instance.points, work);
  check_winnings(market, follower, taken, "follower");
  if (taken != loss) {
    throw Rejection(fmt::format("the follower takes {}, but the best reply takes {}",
                                market.weight(taken).text(), market.weight(loss).text()));
  }
}

Mass check_sites(const Market& market, const Result& result, Work& work, Verdict& verdict) {
  check_totals(market, result);
  const Instance instance = checked_instance(market, result.min_distance);
  work.report("checking the leader's loss");
  const RealVec leader = checked_position(market, result.leader, "leader");
  const Mass loss = plain_loss(instance, leader, work);
  check_winnings(market, result.leader, instance.total - loss, "leader");
  check_rounding(market, instance, result.leader, work);
  verdict.checked.push_back(fmt::format("The leader keeps {} of {} against every reply.",
                                        result.leader.weight.text(), result.total_weight.text()));

  check_follower(market, instance, leader, result.follower, loss, work);
  verdict.checked.push_back(fmt::format("The follower keeps its distance and takes exactly {}.",
                                        result.follower.weight.text()));

  work.report("checking the slack");
  check_slack(market, instance, leader, result.leader.slack, loss, work);
  if (result.leader.slack > 0) {
    verdict.checked.emplace_back("No move within the slack loses more.");
  }
  return loss;
}

void check_optimum(const Market& market, const Result& result, Mass loss, Work& work,
                   Verdict& verdict) {
  if (!result.proof) throw Rejection("the proof is missing");
  work.report("checking the proof");
  if (const auto flaw = flaw_in(*result.proof, market.instance(result.min_distance), loss, work)) {
    throw Rejection(*flaw);
  }
  verdict.checked.emplace_back(loss == 0 ? "Nothing is lost, so no site does better."
                                         : "The proof shows that no site loses less.");
}

Verdict verify(const Customers& customers, const Result& result, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) {
    const Mass loss = check_sites(market, result, work, verdict);
    if (result.proof || result.method != "respond") {
      check_optimum(market, result, loss, work, verdict);
    }
    if (result.angles) {
      verdict.checked.emplace_back(
          "Not checked: the angles of the best replies, and where better sites may lie.");
    }
  });
}

}  // namespace standoff
