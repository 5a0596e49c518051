#include "report/features.h"

#include <cmath>
#include <numbers>

#include "io/json/result_json.h"

namespace standoff::report {
namespace {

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

}  // namespace

Feature site_feature(std::string role, const Site& site, const io::Plane& plane) {
  Feature feature{std::move(role), io::Shape::point({site.x, site.y}),
                  io::position_json({site.x, site.y}, plane)};
  feature.properties["weight"] = site.weight;
  feature.properties["share"] = site.share;
  if (site.rounded()) feature.properties["rounded"] = true;
  return feature;
}

io::Shape circle(Point centre, double radius) {
  constexpr int kCorners = 180;
  io::Path ring;
  for (int i = 0; i <= kCorners; ++i) {
    const double angle = 2 * std::numbers::pi * (i % kCorners) / kCorners;
    ring.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return io::Shape::polygon(ring);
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

}  // namespace standoff::report
