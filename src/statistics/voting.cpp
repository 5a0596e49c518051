// Each voter prefers the nearer of two proposals. So the voters who prefer some y to x are those in
// an open half-plane that misses x, and the most that any y wins against x is x's loss at R = 0.
// The median lines are the tangents of the level at half of the votes (see region/level.h).

#include "statistics/voting.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "exact/predicates.h"
#include "market/share.h"
#include "proof/certificate.h"
#include "region/level.h"
#include "region/region.h"

namespace standoff {
namespace {

/// Half of the votes, rounded up.
Mass median_level(const Instance& instance) { return instance.total - instance.total / 2; }

}  // namespace

Mass votes_needed(const Market& voters, const Quota& quota) {
  if (quota.share && quota.votes) {
    throw InputError("the quota is both a share and a number of votes; give one of them");
  }
  if (!quota.votes)
    return mass_for_share(voters,
                          quota.share ? std::optional(share_meant(*quota.share)) : std::nullopt);
  const Mass needed =
      *quota.votes > 0 && std::isfinite(*quota.votes) ? mass_reaching(voters, *quota.votes) : 0;
  if (needed == 0 || needed > voters.instance(0).total) {
    throw InputError(
        fmt::format("the quota is {} votes; give more than 0, and at most the {} that there are",
                    *quota.votes, voters.totals().total_weight.text()));
  }
  return needed;
}

std::vector<YolkResult::Tangent> tangents_of(const Market& voters, const Protection& yolk) {
  const Instance instance = voters.instance(0);
  const RealVec centre = voters.to_plane(yolk.leader);
  std::vector<YolkResult::Tangent> tangents;
  for (const auto& texts : yolk.too_short_proof.directions) {
    const std::optional<RationalVec> direction = direction_in(texts);
    if (!direction) throw InputError(unusable_direction());
    const RealVec d = vec_cast<Real>(*direction);
    const Real beyond = threshold(instance, *direction, median_level(instance)) - dot(d, centre);
    const Vec2 normal = to_double(Real(1) / length(d) * d);
    const double degrees = std::atan2(normal.y, normal.x) * 180 / std::numbers::pi;
    tangents.push_back(
        {voters.to_user(centre + beyond / dot(d, d) * d), std::fmod(degrees + 270, 180)});
  }
  std::ranges::stable_sort(tangents, {}, &YolkResult::Tangent::angle);
  return tangents;
}

std::optional<std::vector<YolkResult::LimitingLine>> limiting_lines_of(const Market& voters,
                                                                       Work& work) {
  const Instance instance = voters.instance(0);
  if (instance.points.size > kMostVotersForLines) return std::nullopt;
  const std::vector<ConeCut> cones =
      level_cones(ReducedProblem(instance), median_level(instance), work);
  // Each runs from its lesser end, so that all directions lie within a half turn.
  std::vector<Normal> lines;
  for (std::size_t k = 0; k < cones.size(); ++k) {
    const auto [a, b] = std::minmax(cones[k].pivot, cones[(k + 1) % cones.size()].pivot,
                                    lexicographically_less<double>);
    if (a != b) lines.push_back({a, b});
  }
  const auto order = [](const Normal& p, const Normal& q) {
    const int angle = turn(p, q);
    return angle != 0 ? angle : orientation(p.a, p.b, q.a);
  };
  std::ranges::stable_sort(lines,
                           [&](const Normal& p, const Normal& q) { return order(p, q) > 0; });
  std::vector<YolkResult::LimitingLine> found;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    // The level meets a line from both of its sides.
    if (k > 0 && order(lines[k - 1], lines[k]) == 0) continue;
    found.push_back(
        {voters.to_user(vec_cast<Real>(lines[k].a)), voters.to_user(vec_cast<Real>(lines[k].b))});
  }
  return found;
}

Yolk yolk(const Customers& customers, const Options& options) {
  const Protection found = protect(customers, Goal::majority(), options);
  return {{found.leader.x, found.leader.y}, found.min_distance / 2};
}

YolkResult yolk_with_lines(const Customers& voters, const Options& options) {
  YolkResult result = {protect(voters, Goal::majority(), options), {}, {}};
  Work work(options);
  const Market market(voters, work);
  result.tangents = tangents_of(market, result);
  result.limiting_lines = limiting_lines_of(market, work);
  return result;
}

Core core(const Customers& voters, const Quota& quota, const Options& options) {
  Work work(options);
  const Market market(voters, work);
  const Mass needed = votes_needed(market, quota);
  const Regions regions(market, 0, work);
  Core result = {{regions.result(), {}}, quota, market.weight(needed)};
  const Mass depth = regions.instance().total - needed + 1;
  if (depth <= regions.best()) result.regions.push_back(regions.keeping(depth));
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
