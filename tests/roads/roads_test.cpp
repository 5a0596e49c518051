#include "standoff/roads.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <limits>
#include <map>
#include <random>

#include "standoff/plan.h"
#include "travel/roads/roads.h"

namespace standoff {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

/// A grid of streets with whole coordinates, so that ties are common, and the cost between any two
/// of its metres by the method of Floyd and Warshall. Inner streets may be one-way.
class Town {
 public:
  static constexpr int kSide = 12;

  Town(unsigned seed, Metric metric, bool one_ways = true) : random_(seed) {
    std::vector<std::tuple<int, int, double>> steps;
    for (const bool upright : {false, true}) {
      for (int line = 0; line <= kSide; line += 4) {
        const bool inner = line > 0 && line < kSide;
        const bool one_way = one_ways && inner && pick(3) > 0;
        const bool backward = pick(2) == 0;
        const int seconds = metric == Metric::kTime ? 1 + pick(2) : 1;
        Polyline drawn;
        int previous = -1;
        for (int i = 0; i <= kSide; ++i) {
          const double along = backward ? kSide - i : i;
          const Point at = upright ? Point{1.0 * line, along} : Point{along, 1.0 * line};
          if (i % 4 == 0 || pick(3) == 0) drawn.push_back(at);
          const int here = number(at);
          if (i > 0) steps.emplace_back(previous, here, seconds);
          if (i > 0 && !one_way) steps.emplace_back(here, previous, seconds);
          previous = here;
        }
        map.add_line(drawn, 3.6 / seconds, one_way);
      }
    }
    map.join_shared_vertices();
    costs_.assign(metres_.size(), std::vector(metres_.size(), kNever));
    for (std::size_t i = 0; i < metres_.size(); ++i) costs_[i][i] = 0;
    for (const auto& [from, to, cost] : steps) costs_[from][to] = cost;
    for (std::size_t via = 0; via < metres_.size(); ++via) {
      for (std::vector<double>& row : costs_) {
        for (std::size_t to = 0; to < row.size(); ++to) {
          row[to] = std::min(row[to], row[via] + costs_[via][to]);
        }
      }
    }
  }

  int pick(int count) { return static_cast<int>(random_() % count); }
  std::vector<Point> places(int count) {
    std::vector<Point> chosen(count);
    for (Point& place : chosen) place = metres_[pick(std::ssize(metres_))];
    return chosen;
  }
  double cost(Point from, Point to) { return costs_[number(from)][number(to)]; }

  StreetMap map;

 private:
  int number(Point at) {
    const auto found = std::ranges::find(metres_, at);
    if (found != metres_.end()) return found - metres_.begin();
    metres_.push_back(at);
    return std::ssize(metres_) - 1;
  }

  std::mt19937 random_;
  std::vector<Point> metres_;
  std::vector<std::vector<double>> costs_;
};

struct People {
  explicit People(const std::vector<Point>& points) : at(points) {
    for (const Point p : points) {
      x.push_back(p.x);
      y.push_back(p.y);
      weights.push_back(1 + static_cast<int>(x.size()) % 4);
    }
  }
  [[nodiscard]] Customers view() const { return {x, y, weights}; }

  std::vector<Point> at;
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> weights;
};

Roads roads_of(const std::vector<Polyline>& lines, bool one_way = false) {
  StreetMap map;
  for (const Polyline& line : lines) map.add_line(line, 36, one_way);
  map.join_shared_vertices();
  return Roads(map, Metric::kDistance, &map);
}

Metric metric_of(unsigned seed) { return seed % 2 == 0 ? Metric::kTime : Metric::kDistance; }

TEST(Roads, TripsAgreeWithFloydAndWarshall) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    Town town(seed, metric_of(seed));
    const Roads roads(town.map, metric_of(seed));
    const std::vector<Point> places = town.places(12);
    for (const Point from : places) {
      for (const Point to : places) ASSERT_EQ(roads.cost(from, to), town.cost(from, to)) << seed;
    }
  }
}

TEST(Roads, SearchesFromSitesAndFromCustomersFindThePairsThatMatter) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Town town(seed, metric_of(seed));
    const Roads roads(town.map, metric_of(seed));
    const People people(town.places(15));
    const std::vector<Point> outlets = town.places(town.pick(4));
    const std::vector<Point> sites = town.places(25);
    const double limit = seed % 3 == 0 ? 1000 : town.pick(14);
    Work work;
    const Market market(people.view(), work);
    const auto costs = travel::road_costs(market, roads, Place::list(outlets), limit, work);

    std::vector<double> today(people.at.size(), kNever);
    for (std::size_t i = 0; i < today.size(); ++i) {
      std::int32_t nearest = kUnserved;
      for (std::int32_t j = 0; j < std::ssize(outlets); ++j) {
        const double cost = town.cost(people.at[i], outlets[j]);
        if (cost <= limit && cost < today[i]) std::tie(today[i], nearest) = std::pair(cost, j);
      }
      ASSERT_EQ(costs->today().outlet[i], nearest);
      ASSERT_EQ(costs->in_user_units(costs->today().cost[i]), today[i]);
    }
    const auto by_customer = [&](const std::vector<travel::Trip>& trips) {
      std::multimap<std::size_t, double> found;
      for (const auto& [customer, cost] : trips) found.emplace(customer, cost / 1000);
      return found;
    };
    const auto all = costs->trips_to_each(Place::list(sites), work);
    for (std::size_t j = 0; j < sites.size(); ++j) {
      std::multimap<std::size_t, double> expected;
      for (std::size_t i = 0; i < today.size(); ++i) {
        const double cost = town.cost(people.at[i], sites[j]);
        if (cost <= limit && cost < today[i]) expected.emplace(i, cost);
      }
      ASSERT_EQ(by_customer(all[j]), expected);
      ASSERT_EQ(by_customer(costs->trips_to({sites[j]})), expected);
    }
  }
}

TEST(Roads, APlanEqualsThePlanFromTheSameCostsInATable) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Town town(seed, metric_of(seed));
    const Roads roads(town.map, metric_of(seed));
    const People people(town.places(seed % 4 < 2 ? 8 : 30));
    std::vector<Point> points = town.places(3);
    for (const Point junction : roads.junctions()) points.push_back(junction);
    std::vector<Place> places = Place::list(points);
    std::vector<Cost> table;
    for (std::uint32_t j = 0; j < places.size(); ++j) {
      places[j].key = j;
      for (std::uint32_t i = 0; i < people.at.size(); ++i) {
        table.push_back({i, j, {static_cast<std::int64_t>(town.cost(people.at[i], points[j]))}});
      }
    }
    const std::span<const Place> all = places;
    PlanProblem by_road = {.own = all.first(1), .rivals = all.subspan(1, 2)};
    by_road.spacing = town.pick(6);
    if (seed % 3 != 0) by_road.travel.limit = 4 + town.pick(10);
    PlanProblem by_table = by_road;
    by_road.travel.roads = &roads;
    by_table.travel.table = CostTable{people.at.size(), places.size(), table};
    by_table.sites = all.subspan(3);
    const Openings openings = {1 + town.pick(2), town.pick(3)};
    const Options options = {.min_distance = 1.0 * town.pick(6)};

    const PlanResult found = best_plan(people.view(), by_road, openings, options);
    const PlanResult expected = best_plan(people.view(), by_table, openings, options);
    EXPECT_EQ(found.status, PlanStatus::kOptimal);
    EXPECT_EQ(found.guarantee, expected.guarantee);
    EXPECT_EQ(found.without_plan, expected.without_plan);
    EXPECT_EQ(found.outlet_today, expected.outlet_today);
    EXPECT_TRUE(verify(people.view(), by_road, openings, found).accepted);
  }
}

TEST(Roads, RulesOnFootIgnoreOneWayStreets) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    Town walked(seed, Metric::kDistance, false);
    const Town driven(seed, Metric::kTime);
    const Roads roads(driven.map, Metric::kTime, &driven.map);
    const std::vector<Point> places = walked.places(10);
    const std::vector<Point> others = walked.places(5 + walked.pick(10));
    const double distance = 1 + walked.pick(10);
    Work work;
    const People people(places);
    const Market market(people.view(), work);
    const auto near = travel::walking_ruler(market, roads)
                          ->too_near(Place::list(places), Place::list(others), distance, work);
    for (std::size_t i = 0; i < places.size(); ++i) {
      std::vector<std::uint32_t> expected;
      for (std::uint32_t j = 0; j < others.size(); ++j) {
        if (walked.cost(places[i], others[j]) < distance) expected.push_back(j);
      }
      ASSERT_EQ(near[i], expected) << seed;
    }
  }
}

TEST(Roads, AWalkToAPolygonEndsAtItsOutline) {
  // A street bends round, so that its end is 10 m from the school, but 210 m on foot.
  const Roads roads = roads_of({{{0, 0}, {100, 0}, {100, 30}, {0, 30}}});
  const std::vector<Polygon> schools = {{{{{-5, 5}, {25, 5}, {25, 10}, {-5, 10}}}}};
  const std::vector<Place> sites = {{Point{0, 30}}, {Point{70, 0}}, {Point{69, 0}}, {Point{0, 7}}};
  const People people({{0, 0}});
  Work work;
  const Market market(people.view(), work);
  const auto ruler = travel::walking_ruler(market, roads);
  using Found = std::vector<std::optional<std::uint32_t>>;
  EXPECT_EQ(ruler->too_near(sites, schools, 50, work), (Found{{}, {}, 0, 0}));
  EXPECT_EQ(ruler->too_near(sites, schools, 0, work), (Found{{}, {}, {}, 0}));
  // A site far from the street is still no distance from itself.
  const std::vector<Place> remote = {{Point{50, -400}}};
  EXPECT_EQ(ruler->too_near(remote, remote, 1, work)[0].size(), 1);
}

TEST(Roads, EachStretchOfStreetGoesToItsNearestOutlet) {
  for (unsigned seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    Town town(seed, metric_of(seed));
    const Roads roads(town.map, metric_of(seed));
    const std::vector<Point> outlets = town.places(1 + town.pick(5));
    const double limit = seed % 3 == 0 ? kNever : 1 + town.pick(12);
    double length = 0;
    for (const auto& [line, outlet] : roads.catchments(outlets, limit)) {
      for (std::size_t i = 1; i < line.size(); ++i) {
        length += std::abs(line[i].x - line[i - 1].x) + std::abs(line[i].y - line[i - 1].y);
      }
      const Point inside = {(line[0].x + line[1].x) / 2, (line[0].y + line[1].y) / 2};
      std::optional<std::size_t> nearest;
      double least = kNever;
      for (std::size_t j = 0; j < outlets.size(); ++j) {
        const double cost = roads.cost(inside, outlets[j]).value_or(kNever);
        if (cost <= limit && cost < least) std::tie(least, nearest) = std::pair(cost, j);
      }
      ASSERT_EQ(outlet, nearest) << inside.x << " " << inside.y;
    }
    EXPECT_NEAR(length, 8 * Town::kSide, 1e-9);
  }
}

TEST(Roads, ATripIsTwoLegsAndARoute) {
  StreetMap map = {.metres_per_unit = 2};
  map.add_line({{0, 0}, {300, 400}}, 36);
  // The legs are 10 m and 20 m, and the route is 900 m.
  EXPECT_EQ(Roads(map, Metric::kDistance).cost({34, 37}, {306, 408}), 930);
  EXPECT_EQ(Roads(map, Metric::kTime).cost({34, 37}, {306, 408}), 111.6);
}

TEST(Roads, StreetsThatOnlyCrossDoNotMeet) {
  const Polyline street = {{-100, 0}, {0, 0}, {100, 0}};
  EXPECT_EQ(roads_of({street, {{0, -100}, {0, 100}}}).cost({50, 0}, {0, 50}), std::nullopt);
  EXPECT_EQ(roads_of({street, {{0, -100}, {0, 0}, {0, 100}}}).cost({50, 0}, {0, 50}), 100);
}

TEST(Roads, NothingSnapsToASmallPiece) {
  const Roads roads = roads_of({{{0, 0}, {1000, 0}}, {{100, 50}, {150, 50}}});
  EXPECT_EQ(roads.cost({120, 50}, {0, 0}), 170);
  EXPECT_EQ(roads.junctions(), (std::vector<Point>{{0, 0}, {1000, 0}}));
}

TEST(Roads, ALargeIslandIsUsedButReachesNoOutlet) {
  const Roads roads = roads_of({{{0, 0}, {900'000, 0}}, {{0, 5000}, {12'000, 5000}}});
  const std::vector<Point> people = {{10, 30}, {10, 5040}};
  const auto found = roads.access(people, std::vector<Point>{{0, 0}});
  EXPECT_EQ(std::pair(found[0].metres, found[0].reaches_outlet), std::pair(30.0, true));
  EXPECT_EQ(std::pair(found[1].metres, found[1].reaches_outlet), std::pair(40.0, false));
}

TEST(Roads, AStreetThatCanOnlyBeLeftServesOnlyToStartFrom) {
  StreetMap map;
  map.add_line({{0, 0}, {500, 0}, {1000, 0}});
  map.add_line({{400, 30}, {500, 30}, {500, 0}}, 36, true);
  map.join_shared_vertices();
  const Roads roads(map, Metric::kDistance);
  EXPECT_EQ(roads.cost({400, 30}, {0, 0}), 630);
  EXPECT_EQ(roads.cost({0, 0}, {400, 30}), 430);
}

TEST(Roads, OneWayStreetsWithoutAnyLoopAreUsed) {
  const Roads roads = roads_of({{{0, 0}, {100, 0}}, {{100, 0}, {100, 50}}}, true);
  EXPECT_EQ(roads.cost({10, 0}, {100, 20}), 110);
  EXPECT_EQ(roads.cost({100, 20}, {10, 0}), std::nullopt);
}

TEST(Roads, TheNearerOfTwoStreetsIsDecidedExactly) {
  // The second street tilts by a millimetre in 200 km, so it is nearer by 5e-12 m at x = 0.001.
  const Roads roads = roads_of({{{0, -10}, {200'000, -10}}, {{0, 10}, {200'000, 9.999}}});
  EXPECT_TRUE(roads.cost({0.001, 0}, {50, 10}));
  EXPECT_FALSE(roads.cost({0.001, 0}, {50, -10}));
  EXPECT_TRUE(roads.cost({0, 0}, {50, 10}));    // The tilt brings its foot inside the segment.
  EXPECT_TRUE(roads.cost({-1, 0}, {50, -10}));  // A tie goes to the earlier street.
}

TEST(Roads, ExactlyAsFarAsTheLimitIsNearEnough) {
  const Roads roads = roads_of({{{0, 0}, {10, 0}}});
  const People people({{1.001, 0}, {1.002, 0}});
  const std::vector<Place> outlets = {{Point{0, 0}}};
  EXPECT_EQ(market_shares(people.view(), outlets, {.roads = &roads, .limit = 1.001}).outlet_today,
            (std::vector<std::int32_t>{0, kUnserved}));
}

TEST(Roads, AFaultyMapIsRefused) {
  const std::vector<Point> nodes = {{0, 0}, {1, 0}};
  EXPECT_THROW(Roads(StreetMap{}), InputError);
  EXPECT_THROW(Roads(StreetMap{nodes, {{{0, 2}}}}), InputError);
  EXPECT_THROW(Roads(StreetMap{nodes, {{{0, 1}, 0}}}), InputError);
  EXPECT_THROW(Roads(StreetMap{nodes, {{{0, 1}, 1e-300}}}), InputError);
  EXPECT_THROW(Roads(StreetMap{{{0, 0}, {kNever, 0}}, {{{0, 1}}}}), InputError);
  const Roads roads(StreetMap{nodes, {{{0, 1}}}});
  EXPECT_THROW(static_cast<void>(roads.cost({1e12, 0}, {0, 0})), InputError);
}

}  // namespace
}  // namespace standoff
