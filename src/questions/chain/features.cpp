#include <cmath>

#include "io/geo/paths.h"
#include "questions/chain/chain.h"
#include "report/features.h"

namespace standoff::questions {
namespace {

using namespace report;

/// The line round the area that the site wins. Its sides have many corners, since they are curved
/// in longitude and latitude.
io::Shape boundary_of(Point site, const ChainData& chain, const io::Box& market) {
  constexpr int kPieces = 16;
  std::vector<Point> open = chain.outlets;
  open.push_back(site);
  const io::Shape won = catchment(open, chain.outlets.size(), chain.max_travel, market);
  if (won.empty()) return {};
  const io::Path& corners = won.parts[0][0];
  io::Path path;
  for (std::size_t i = 1; i < corners.size(); ++i) {
    for (int k = 0; k < kPieces; ++k) {
      path.push_back(io::between(corners[i - 1], corners[i], 1.0 * k / kPieces));
    }
  }
  path.push_back(path.front());
  return io::Shape::line(path);
}

Feature row_feature(std::string role, Point at, std::size_t row, const io::Plane& plane) {
  Feature feature = {std::move(role), io::Shape::point(at), io::position_json(at, plane)};
  feature.properties["index"] = row;
  return feature;
}

void add_outlets(const ChainResult& result, const ChainData& chain, const io::Plane& plane,
                 std::vector<Feature>& features) {
  std::vector<Weight> lost(chain.outlets.size());
  if (!result.sites.empty()) {
    for (const auto& [outlet, weight] : result.sites[0].losses) lost[outlet] = weight;
  }
  for (std::size_t k = 0; k < chain.outlets.size(); ++k) {
    Feature& outlet = features.emplace_back(row_feature("outlet", chain.outlets[k], k, plane));
    outlet.properties["lost_weight"] = lost[k];
    io::add_own_columns(outlet.properties, chain.outlet_columns, k);
  }
  if (result.min_distance == 0) return;
  // A circle has many corners, so a long chain's would outweigh all else in the file.
  constexpr std::size_t kMostCircles = 200;
  for (std::size_t k = 0; k < chain.outlets.size(); ++k) {
    const Point at = chain.outlets[k];
    const auto is_near = [&](const ChainSite& site) {
      return std::hypot(site.x - at.x, site.y - at.y) <= 2 * site.nearest_distance;
    };
    if (chain.outlets.size() <= kMostCircles || lost[k].units > 0 ||
        std::ranges::any_of(result.sites, is_near)) {
      features.push_back({"exclusion_circle", circle(at, result.min_distance),
                          io::Json::object({{"index", k}, {"radius", result.min_distance}})});
    }
  }
}

}  // namespace

std::vector<Feature> chain_features(const ChainResult& result, const ChainData& chain,
                                    const io::Dataset& market) {
  std::vector<Feature> features;
  for (const ChainSite& site : result.sites) {
    Feature feature = site_feature(features.empty() ? "follower" : "runner_up", site, market.plane);
    feature.properties["rank"] = features.size() + 1;
    feature.properties["nearest_outlet"] = site.nearest_outlet;
    feature.properties["nearest_distance"] = site.nearest_distance;
    if (site.listed) {
      feature.properties["index"] = *site.listed;
      io::add_own_columns(feature.properties, chain.site_columns, *site.listed);
    }
    features.push_back(std::move(feature));
  }
  if (!result.sites.empty()) {
    const ChainSite& best = result.sites[0];
    io::Shape boundary = boundary_of({best.x, best.y}, chain, market.bounds);
    if (!boundary.empty()) features.push_back({"market_boundary", std::move(boundary)});
  }
  add_outlets(result, chain, market.plane, features);
  if (chain.within) {
    for (const Polygon& polygon : *chain.within) {
      features.push_back({"zone", {io::ShapeKind::kPolygon, {polygon.rings}}});
    }
  }
  for (std::size_t k = 0; chain.among && k < chain.among->size(); ++k) {
    features.push_back(row_feature("candidate", (*chain.among)[k], k, market.plane));
    io::add_own_columns(features.back().properties, chain.site_columns, k);
  }
  return features;
}

}  // namespace standoff::questions
