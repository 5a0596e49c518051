// The shortest routes that GraphHopper's tests assert, on its extracts of OpenStreetMap.

#include <gtest/gtest.h>

#include "io/geo/crs.h"
#include "io/roads/osm.h"
#include "support/cases.h"

namespace standoff {
namespace {

struct Route {
  const char* file;
  io::Mode mode;
  Point from;
  Point to;
  /// On a sphere, without the legs.
  double metres;
};

TEST(Roads, KnownRoutesAgreeWithinOnePercent) {
  using enum io::Mode;
  const std::filesystem::path folder = testing::shared("data/roads");
  if (!exists(folder)) GTEST_SKIP() << "../shared/data is absent";
  const std::vector<Route> routes = {
      {"monaco.osm.gz", kDrive, {7.42135, 43.730729}, {7.419199, 43.727697}, 2580},
      {"monaco.osm.gz", kDrive, {7.418737, 43.727687}, {7.436566, 43.74958}, 3588},
      {"monaco.osm.gz", kDrive, {7.415063, 43.729445}, {7.41472, 43.728856}, 103},
      {"monaco.osm.gz", kDrive, {7.41472, 43.728856}, {7.415063, 43.729445}, 320},
      {"monaco.osm.gz", kWalk, {7.421288, 43.730729}, {7.419199, 43.727697}, 1566},
      {"monaco.osm.gz", kWalk, {7.418737, 43.727687}, {7.436566, 43.74958}, 3438},
      {"andorra_old.osm.pbf", kDrive, {1.603231, 42.56819}, {1.520662, 42.571034}, 17708},
  };
  for (const Route& route : routes) {
    StreetMap map = io::read_osm(folder / route.file, route.mode, {});
    const io::Projection plane(io::Projection::local_crs(route.from, 1));
    for (Point& node : map.nodes) node = plane.from_lon_lat(node);
    const Roads roads(map, Metric::kDistance);
    const std::vector<Point> ends = {plane.from_lon_lat(route.from), plane.from_lon_lat(route.to)};
    const std::vector<StreetAccess> legs = roads.access(ends);
    EXPECT_NEAR(roads.cost(ends[0], ends[1]).value_or(0) - legs[0].metres - legs[1].metres,
                route.metres, 0.01 * route.metres);
  }
}

}  // namespace
}  // namespace standoff
