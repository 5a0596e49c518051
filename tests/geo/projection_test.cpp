// The vector filters of src/io/geo, against PROJ and against plain loops.

#include "io/geo/projection.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <bit>
#include <cmath>
#include <numbers>
#include <random>

#include "io/geo/outermost.h"

namespace standoff::io {
namespace {

struct Positions {
  std::vector<double> x;
  std::vector<double> y;

  void add(Point p) {
    x.push_back(p.x);
    y.push_back(p.y);
  }
};

const std::vector<Stereographic> kPlanes = {
    {{19.13, 52.07}, 0.99962}, {{0, 0}, 1},          {{-98.5, 39.1}, 0.97}, {{179.99, -17}, 0.9},
    {{-179.5, 65}, 0.9999},    {{15, 78.22}, 0.995}, {{0, 89.9}, 1},        {{-60, -89.9}, 0.93}};

/// Runs `check` with each instruction set that this processor has.
template <class Check>
void on_each_target(const Check& check) {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

/// Expects every bit to be PROJ's, and returns the part of the positions that were left to PROJ.
double expect_as_proj(const Stereographic& plane, const Positions& given) {
  const Projection projection(plane.crs());
  std::vector<Point> expected;
  for (std::size_t i = 0; i < given.x.size(); ++i) {
    expected.push_back(to_millimetre(projection.from_lon_lat({given.x[i], given.y[i]})));
  }
  std::size_t left = 0;
  on_each_target([&] {
    Positions moved = given;
    static_cast<void>(projection.to_millimetres(moved.x, moved.y, {}));
    const auto bits = [](double x, double y) {
      return std::pair(std::bit_cast<std::uint64_t>(x), std::bit_cast<std::uint64_t>(y));
    };
    for (std::size_t i = 0; i < expected.size(); ++i) {
      ASSERT_EQ(bits(moved.x[i], moved.y[i]), bits(expected[i].x, expected[i].y))
          << plane.crs() << " at " << given.x[i] << ", " << given.y[i];
    }
    moved = given;
    left = std::max(left, plane.to_millimetres(moved.x, moved.y).size());
  });
  return static_cast<double>(left) / expected.size();
}

/// Points of the plane within `reach` metres of its centre, in degrees. `place` may move each.
template <class Place>
Positions scattered(const Stereographic& plane, double reach, std::size_t count,
                    const Place& place) {
  const Projection projection(plane.crs());
  std::mt19937_64 engine(count);
  std::uniform_real_distribution<> metres(-reach, reach);
  Positions positions;
  for (std::size_t i = 0; i < count; ++i) {
    positions.add(projection.to_lon_lat(place(Point{metres(engine), metres(engine)}, i)));
  }
  return positions;
}

TEST(LocalPlane, GivesProjsMillimetresAndSeldomAsksIt) {
  for (const Stereographic& plane : kPlanes) {
    for (const double reach : {2e4, 3e6}) {
      const auto anywhere = [](Point p, std::size_t) { return p; };
      const double left = expect_as_proj(plane, scattered(plane, reach, 70'001, anywhere));
      if (std::abs(plane.centre.y) < 80) {
        EXPECT_LT(left, 0.004) << plane.crs();
      }
    }
  }
}

// Without its error bound, the filter would round about half of the nearest of these the other way.
TEST(LocalPlane, GivesProjsMillimetresBesideEveryRoundingBoundary) {
  const auto on_boundary = [](Point p, std::size_t i) {
    const double aside = (i % 3 == 0 ? -1 : 1) * std::ldexp(4e-6, -static_cast<int>(i % 17));
    double& moved = i % 2 == 0 ? p.x : p.y;
    moved = (std::floor(moved * 1000) + 0.5) / 1000 + aside;
    return p;
  };
  for (const Stereographic& plane : kPlanes) {
    EXPECT_GT(expect_as_proj(plane, scattered(plane, 4e6, 20'000, on_boundary)), 0.5);
  }
}

TEST(LocalPlane, GivesProjsAnswerAtPolesSeamsAndAntipodes) {
  for (const Stereographic& plane : kPlanes) {
    Positions positions;
    for (const double turn :
         {-540.0, -360.0, -180.0, -179.9999999, -1e-9, 0.0, 90.0, 180.0, 360.0}) {
      for (const double lat :
           {-91.0, -90.0, -89.9999, -plane.centre.y, 0.0, plane.centre.y, 90.0}) {
        positions.add({plane.centre.x + turn, lat});
        positions.add({turn, lat});
      }
    }
    expect_as_proj(plane, positions);
  }
}

TEST(LocalPlane, IsKnownOnlyByItsOwnText) {
  for (const Stereographic& plane : kPlanes) {
    EXPECT_EQ(Stereographic::parse(plane.crs()).value_or(Stereographic()).crs(), plane.crs());
    EXPECT_FALSE(Stereographic::parse(plane.crs() + " +x_0=5"));
  }
  EXPECT_FALSE(Stereographic::parse(
      "+proj=sterea +lat_0=52d9 +lon_0=5 +k=1 +datum=WGS84 +units=m +type=crs"));
}

Vector3 lifted(double x, double y, Surface surface) {
  constexpr double kDegree = std::numbers::pi / 180;
  if (surface == Surface::kPlane) return {x, y, 0};
  const double ring = std::cos(y * kDegree);
  return {ring * std::cos(x * kDegree), ring * std::sin(x * kDegree), std::sin(y * kDegree)};
}

TEST(OutermostRows, KeepEveryFarthestRowAndFewOthers) {
  const std::vector<Vector3> solid = {{1, 0, 0}, {6e-17, -1, 0}, {-1, 1, 1}, {0.6, -0.8, -1}};
  Positions grid;
  Positions cloud;
  std::mt19937_64 engine(1);
  std::normal_distribution<> normal;
  for (int row = 0; row < 400; ++row) {
    for (int column = 0; column < 401; ++column) {
      grid.add({170 + column / 20.0, 50 - row / 120.0});
      cloud.add({normal(engine) - 87, normal(engine) + 41});
    }
  }
  for (const Positions& market : {grid, cloud}) {
    for (const Surface surface : {Surface::kPlane, Surface::kSphere}) {
      std::vector<Vector3> directions = solid;
      for (Vector3& to : directions) to[2] = surface == Surface::kPlane ? 0 : to[2];
      std::vector<std::size_t> farthest;
      for (const Vector3& to : directions) {
        std::vector<double> along;
        for (std::size_t i = 0; i < market.x.size(); ++i) {
          const Vector3 v = lifted(market.x[i], market.y[i], surface);
          along.push_back(v[0] * to[0] + v[1] * to[1] + v[2] * to[2]);
        }
        const double most = std::ranges::max(along);
        for (std::size_t i = 0; i < along.size(); ++i) {
          if (along[i] == most) farthest.push_back(i);
        }
      }
      on_each_target([&] {
        const auto rows = outermost_rows(market.x, market.y, surface, directions, {});
        for (const std::size_t row : farthest) ASSERT_TRUE(std::ranges::binary_search(rows, row));
        EXPECT_LT(rows.size(), market.x.size() / 100);
      });
    }
  }
}

}  // namespace
}  // namespace standoff::io
