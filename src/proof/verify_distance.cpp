// Checks of the results about the minimal distance. A proof for one distance also holds for every
// shorter one.

#include <fmt/format.h>

#include "market/share.h"
#include "proof/audit.h"
#include "proof/certificate.h"
#include "proof/verify.h"
#include "standoff/planning.h"

namespace standoff {
namespace {

bool is_just_above(double distance, double shorter) {
  return distance > shorter && distance <= shorter * (1 + kDistanceTolerance);
}

void check_proof(const Market& market, const Proof& proof, double distance, Mass loss, Work& work) {
  if (const auto flaw = flaw_in(proof, checked_instance(market, distance), loss, work)) {
    throw Rejection(fmt::format("at a distance of {}, {}", distance, *flaw));
  }
}

void check_step(const CurvePoint& point, const CurvePoint& next, bool every_step) {
  if (!(next.min_distance > point.min_distance)) throw Rejection("the distances do not rise");
  if (every_step && !is_just_above(next.min_distance, point.holds_to)) {
    throw Rejection(fmt::format("a step may be missing between the distances {} and {}",
                                point.holds_to, next.min_distance));
  }
}

}  // namespace

Verdict verify(const Customers& customers, const Protection& result, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) {
    check_optimum(market, result, check_sites(market, result, work, verdict), work, verdict);
    const Mass needed = mass_for_share(market, result.goal.share);
    if (checked_mass(market, result.leader.weight, result.leader.share, "leader") < needed) {
      throw Rejection("the leader keeps less than the goal");
    }
    if (result.min_distance == 0) {
      verdict.checked.emplace_back("That meets the goal with no minimal distance.");
      return;
    }
    if (!result.too_short || !is_just_above(result.min_distance, *result.too_short)) {
      throw Rejection("nothing shows that a distance shorter by a relative 1e-9 fails");
    }
    check_proof(market, result.too_short_proof, *result.too_short,
                market.instance(0).total - needed + 1, work);
    verdict.checked.push_back(fmt::format(
        "That meets the goal, and a second proof shows that no site does at {} or less.",
        *result.too_short));
  });
}

Verdict verify(const Customers& customers, const Curve& result, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) {
    check_totals(market, result);
    const std::vector<CurvePoint>& points = result.points;
    if (points.empty() || points[0].min_distance != 0) {
      throw Rejection("the curve does not start at a distance of 0");
    }
    Instance instance = market.instance(0);
    Audit audit(instance, points.size(), work);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const CurvePoint& point = points[k];
      const std::string role = fmt::format("leader at a distance of {}", point.min_distance);
      instance = checked_instance(market, point.min_distance);
      const Mass loss = audit.loss(checked_position(market, point.leader, role));
      check_winnings(market, point.leader, instance.total - loss, role);
      if (!(point.holds_to >= point.min_distance)) throw Rejection("a step ends before it starts");
      check_proof(market, point.proof, point.holds_to, loss, work);
      if (k > 0) check_step(points[k - 1], point, result.every_step);
    }
    verdict.checked.push_back(fmt::format(
        "At each of the {} distances the leader keeps its weight, and no site keeps more.",
        points.size()));
    if (result.every_step) {
      verdict.checked.emplace_back(
          "Each share is the best until within a relative 1e-9 of the next distance.");
    }
    audit.own_up(verdict);
  });
}

}  // namespace standoff
