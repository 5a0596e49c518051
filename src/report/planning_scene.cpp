#include <algorithm>

#include "io/planning_json.h"
#include "report/features.h"
#include "report/paths.h"
#include "report/planning.h"

namespace standoff::report {

void add_regions(std::vector<Feature>& features, std::span<const Region> regions,
                 const io::Plane& plane) {
  std::vector<const Region*> nested;
  for (const Region& region : regions) nested.push_back(&region);
  std::ranges::stable_sort(nested, {}, [](const Region* region) { return region->weight.units; });
  for (const Region* region : nested) {
    features.push_back({"region", through(outline(*region)),
                        io::Json::object({{"weight", region->weight},
                                          {"share", region->share},
                                          {"shape", io::shape_name(region->shape)},
                                          {"area", region->area}})});
  }
  for (const Region* region : nested) {
    Feature& centre =
        features.emplace_back(Feature{"region_centre", io::Shape::point(region->centre),
                                      io::position_json(region->centre, plane)});
    centre.properties["region_share"] = region->share;
  }
}

void add_places(std::vector<Feature>& features, const RestrictedResult& result,
                const io::Places& places, std::size_t row, const io::Plane& plane) {
  Feature& free = features.emplace_back(site_feature("free_leader", result.free_leader, plane));
  free.properties["share_given_up"] = result.share_given_up;
  for (std::size_t k = 0; k < places.shapes.size(); ++k) {
    Feature& place =
        features.emplace_back(Feature{std::string(places.kind->feature_role), places.shapes[k],
                                      io::Json::object({{"index", k}, {"chosen", k == row}})});
    io::add_own_columns(place.properties, places.columns, k);
  }
}

void add_ranking(std::vector<Feature>& features, const Ranking& result, const io::Columns& columns,
                 const io::Plane& plane) {
  for (const RankedSite& site : result.sites) {
    io::Json& properties = features.emplace_back(site_feature("candidate", site, plane)).properties;
    properties["rank"] = site.rank;
    properties["index"] = site.index;
    const io::Json follower = io::position_json({site.follower.x, site.follower.y}, plane);
    for (const std::string key : {"x", "y", "lon", "lat"}) {
      if (const io::Json* value = follower.find(key)) properties["follower_" + key] = *value;
    }
    properties["follower_weight"] = site.follower.weight;
    io::add_own_columns(properties, columns, site.index);
  }
}

std::vector<Feature> curve_features(const Curve& result, const io::Plane& plane) {
  std::vector<Feature> features;
  for (const CurvePoint& point : result.points) {
    features.push_back(site_feature("curve_point", point.leader, plane));
    features.back().properties["min_distance"] = point.min_distance;
  }
  return features;
}

}  // namespace standoff::report
