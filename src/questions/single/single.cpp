#include "questions/single/single.h"

#include <cmath>

namespace standoff::questions {
namespace {

using namespace report;

/// The points equally far from both sites, across the customers' extent. It has many corners, since
/// it is curved in longitude and latitude.
io::Shape bisector(Point leader, Point follower, const io::Box& box) {
  constexpr int kPieces = 64;
  const double gap = std::hypot(follower.x - leader.x, follower.y - leader.y);
  if (gap == 0) return {};
  const Point middle = {(leader.x + follower.x) / 2, (leader.y + follower.y) / 2};
  const Point along = {(leader.y - follower.y) / gap, (follower.x - leader.x) / gap};
  const Point centre = box.centre();
  const double foot = (centre.x - middle.x) * along.x + (centre.y - middle.y) * along.y;
  const double reach = (std::abs(along.x) * box.width() + std::abs(along.y) * box.height()) / 2;
  const double half = std::max(1.05 * reach, std::max(gap, box.size() / 10));
  io::Path path;
  for (int i = 0; i <= kPieces; ++i) {
    const double t = foot + half * (2.0 * i / kPieces - 1);
    path.push_back({middle.x + t * along.x, middle.y + t * along.y});
  }
  return io::Shape::line(path);
}

std::vector<Feature> single_features(const Result& result, const io::Dataset& market) {
  const Point leader = {result.leader.x, result.leader.y};
  std::vector<Feature> features = {site_feature("leader", result.leader, market.plane),
                                   site_feature("follower", result.follower, market.plane)};
  features[0].properties["slack"] = result.leader.slack;
  if (result.min_distance > 0) {
    features.push_back({"exclusion_circle", circle(leader, result.min_distance),
                        io::Json::object({{"radius", result.min_distance}})});
  }
  const io::Shape boundary =
      bisector(leader, {result.follower.x, result.follower.y}, market.bounds);
  if (!boundary.empty()) features.push_back({"market_boundary", boundary});
  return features;
}

std::vector<Fact> single_facts(const Result& result, const io::Dataset& market) {
  const io::Plane& plane = market.plane;
  const Leader& leader = result.leader;
  const Site& follower = result.follower;
  std::vector<Fact> facts = {
      market_fact(result, market),
      rule_fact(result.min_distance, plane),
      {"You keep", amount_text(leader.weight, leader.share)},
      {"Rival takes", follower.weight.units == 0
                          ? "nothing, wherever it opens"
                          : amount_text(follower.weight, follower.share) + " at best, from " +
                                site_text(follower, plane)}};
  // A choice: no one can build to less than a millimetre, or a billionth of the market.
  const double least_room =
      plane.metres_per_unit() ? 0.001 / *plane.metres_per_unit() : 1e-9 * market.bounds.size();
  if (leader.slack > 0 && leader.slack < least_room) {
    facts.push_back({"Room to move", "next to none: the least move may lose more"});
  } else if (leader.slack > 0) {
    facts.push_back({"Room to move", distance_text(leader.slack, plane, 3) +
                                         " in any direction, with no more loss"});
  } else if (!result.angles) {
    facts.push_back({"Room to move", "none is assured: the least move may lose more"});
  }
  return facts;
}

}  // namespace

void warn_if_between_millimetres(const Leader& leader, const io::Plane& plane,
                                 const io::Notify& notify) {
  const Point site = {leader.x, leader.y};
  if (!plane.reprojected() || leader.slack >= 0.001 || io::to_millimetre(site) == site) return;
  notify(io::Severity::kWarning,
         "the best sites lie between whole millimetres, so the longitude and latitude are not "
         "exact. To check the site, give its x and y with --leader-crs plane.");
}

void move_to_millimetre(Result& result, const io::Dataset& market, const Options& options,
                        const io::Notify& notify) {
  const Customers customers = market.customers.customers();
  const Point site = {result.leader.x, result.leader.y};
  if (!market.plane.reprojected() || result.leader.rounded() || io::to_millimetre(site) == site) {
    return;
  }
  std::vector<Point> nearby;
  for (const double dx : {0.0, -0.0005, 0.0005}) {
    for (const double dy : {0.0, -0.0005, 0.0005}) {
      nearby.push_back(io::to_millimetre({site.x + dx, site.y + dy}));
    }
  }
  if (result.leader.slack >= 0.001) nearby.resize(1);  // The nearest lies within the slack.
  // Ranked together, the sites share one reduction of the market.
  const std::vector<RankedSite> ranked = rank(customers, nearby, options).sites;
  const auto found = std::ranges::find(ranked, result.leader.weight, &RankedSite::weight);
  if (found == ranked.end())
    return warn_if_between_millimetres(result.leader, market.plane, notify);

  const double left = result.leader.slack - 0.002;  // The move is shorter than 2 mm.
  result.leader = Leader();
  static_cast<Site&>(result.leader) = *found;
  result.follower = found->follower;
  // Tuned: above this size, measuring the new site's own slack takes longer than solving did.
  constexpr std::size_t kMostToMeasure = 100'000;
  if (customers.x.size() <= kMostToMeasure) {
    const Result reply = respond(customers, nearby[found->index], options);
    result.leader = reply.leader;
    result.follower = reply.follower;
  }
  result.leader.slack = std::max(result.leader.slack, left);
}

void state_site(Answer& answer, std::string_view sentence, const Site& site, std::string position) {
  answer.headline = fmt::format(fmt::runtime(sentence), whereabouts(site, *answer.market),
                                share_text(site.share));
  // On a bare plane the headline has every digit itself.
  if (answer.market->plane.geographic())
    answer.facts.insert(answer.facts.begin(), {"Your site", std::move(position)});
}

Answer single_answer(const Result& result, const std::shared_ptr<const io::Dataset>& market) {
  Answer answer;
  answer.document = io::result_json(result, *market);
  answer.facts = single_facts(result, *market);
  if (const std::optional<Weight>& kept = result.leader.weight_when_rounded) {
    answer.warnings.push_back(fmt::format(
        "Warning: the best site cannot be written in decimals. The rounded site above keeps {};\n"
        "--json gives the exact one.",
        weight_text(*kept)));
  }
  answer.market = market;
  answer.features = single_features(result, *market);
  divide_in_two(answer, [market, leader = result.leader, follower = result.follower] {
    return follower_wins(market->customers.customers(), leader, follower);
  });
  return answer;
}

}  // namespace standoff::questions
