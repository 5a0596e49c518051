#include "report/features.h"

#include <cmath>
#include <numbers>

#include "io/json/result_json.h"

namespace standoff::report {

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

}  // namespace standoff::report
