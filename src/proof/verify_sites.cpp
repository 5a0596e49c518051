// Checks of the results about allowed and listed sites.

#include <fmt/format.h>

#include <algorithm>

#include "exact/curves.h"
#include "exact/predicates.h"
#include "market/allowed.h"
#include "proof/audit.h"
#include "proof/certificate.h"
#include "proof/plain_loss.h"
#include "proof/verify.h"

namespace standoff {
namespace {

/// The half-planes d·x ≥ t(d) − γ|d|. A site that loses less than their level is in all of them.
class Fence {
 public:
  Fence(const Market& market, const Instance& instance, const Proof& proof, Mass level, Work& work)
      : market_(market) {
    for (const auto& texts : proof.directions) {
      work.report("checking the proof");
      const std::optional<RationalVec> direction = direction_in(texts);
      if (!direction) throw Rejection(unusable_direction());
      const RealVec d = vec_cast<Real>(*direction);
      const Real size = length(d);
      const Real offset = threshold(instance, *direction, level) - instance.gamma * size;
      walls_.push_back({{d, offset}, to_double(Real(1) / size * d), (offset / size).to_double()});
    }
  }

  /// Whether every point of the segment is outside some half-plane.
  [[nodiscard]] bool shuts_out(const Segment& segment) const {
    const ApproxPlane approx(market_);
    const auto is_plainly_outside = [&](const Wall& wall) {
      return wall.is_plainly_outside(approx(segment.from)) &&
             wall.is_plainly_outside(approx(segment.to));
    };
    if (std::ranges::any_of(walls_, is_plainly_outside)) return true;
    const RealVec from = market_.to_plane(segment.from);
    const RealVec to = market_.to_plane(segment.to);
    Real low = 0;
    Real high = 1;
    for (const Wall& wall : walls_) {
      const Real first = dot(wall.line.normal, from) - wall.line.offset;
      const Real last = dot(wall.line.normal, to) - wall.line.offset;
      if (first.sign() < 0 && last.sign() < 0) return true;
      if (first.sign() < 0) low = std::max(low, first / (first - last));
      if (last.sign() < 0) high = std::min(high, first / (first - last));
    }
    return low > high;
  }

 private:
  struct Wall {
    Line line;
    Vec2 unit_normal;
    double distance;

    [[nodiscard]] bool is_plainly_outside(const Vec2& point) const {
      const double error_bound = roundings(128) * (taxicab(point) + std::abs(distance));
      return dot(unit_normal, point) < distance - error_bound - Ball::kSmall;
    }
  };

  const Market& market_;
  std::vector<Wall> walls_;
};

Allowed only(const Allowed& allowed, std::size_t index) {
  const auto pick = [index](const auto& shapes) -> Allowed {
    return index < shapes.size() ? shapes.subspan(index, 1) : shapes.first(0);
  };
  return std::visit(pick, allowed);
}

void check_places(const Ranking& result) {
  std::vector<bool> seen(result.sites.size());
  for (std::size_t k = 0; k < result.sites.size(); ++k) {
    const std::size_t index = result.sites[k].index;
    if (index >= seen.size() || seen[index]) throw Rejection("a site is missing or listed twice");
    seen[index] = true;
  }
}

}  // namespace

Verdict verify(const Customers& customers, const Allowed& allowed, const RestrictedResult& result,
               const Options& options) {
  Work work(options);
  const std::vector<Segment> segments = segments_of(allowed);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) {
    const Mass loss = check_sites(market, result, work, verdict);
    if (!holder_of(market, only(allowed, result.index), market.to_plane(result.leader))) {
      throw Rejection("the leader is not on the allowed polygon, line or site that is named");
    }
    verdict.checked.emplace_back("The leader is at an allowed site.");

    const Instance instance = market.instance(result.min_distance);
    const RealVec free = checked_position(market, result.free_leader, "free leader");
    const Mass least = plain_loss(instance, free, work);
    check_winnings(market, result.free_leader, instance.total - least, "free leader");
    if (const auto flaw = flaw_in(result.free_proof, instance, least, work)) {
      throw Rejection("for the free leader, " + *flaw);
    }
    if (checked_mass(market, result.weight_given_up, result.share_given_up, "sacrifice") !=
        loss - least) {
      throw Rejection("the weight given up is not what the free leader keeps beyond the leader");
    }
    verdict.checked.push_back(fmt::format("The best site of the whole plane keeps {} more.",
                                          result.weight_given_up.text()));
    if (loss == least) return;

    if (!result.proof) throw Rejection("the proof is missing");
    const Fence fence(market, instance, *result.proof, loss, work);
    // The better sites are connected and include the free leader, so if they miss it and the
    // boundary of a zone, they miss all of the zone.
    const auto is_shut_out = [&](const Segment& segment) { return fence.shuts_out(segment); };
    if (holder_of(market, allowed, free) || !std::ranges::all_of(segments, is_shut_out)) {
      throw Rejection("the proof does not rule out an allowed site that loses less");
    }
    verdict.checked.emplace_back("The proof's half-planes show that no allowed site loses less.");
  });
}

Verdict verify(const Customers& customers, const Ranking& result, const Options& options) {
  Work work(options);
  const Market market(customers, work);
  return judge([&](Verdict& verdict) {
    check_totals(market, result);
    if (result.sites.empty()) throw Rejection("there is no site");
    check_places(result);
    const Instance instance = checked_instance(market, result.min_distance);
    Audit audit(instance, result.sites.size(), work);
    Mass previous = 0;
    for (std::size_t k = 0; k < result.sites.size(); ++k) {
      const RankedSite& site = result.sites[k];
      const std::string role = fmt::format("site in place {}", k + 1);
      const RealVec position = checked_position(market, site, role);
      const Mass loss = audit.loss(position);
      check_winnings(market, site, instance.total - loss, role);
      check_follower(market, instance, position, site.follower, loss, work);
      const bool is_tied = k > 0 && loss == previous;
      if (loss < previous || site.rank != (is_tied ? result.sites[k - 1].rank : k + 1)) {
        throw Rejection(fmt::format("the {} is out of order or has the wrong rank", role));
      }
      previous = loss;
    }
    verdict.checked = {fmt::format("Each of the {} sites keeps its weight against every reply.",
                                   result.sites.size()),
                       "Each follower keeps its distance and takes exactly the rest.",
                       "The sites are in order, best first."};
    audit.own_up(verdict);
  });
}

}  // namespace standoff
