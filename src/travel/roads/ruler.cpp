// The rules of a plan, measured on foot.

#include <algorithm>
#include <cmath>
#include <map>

#include "travel/roads/roads.h"
#include "travel/roads/router.h"

namespace standoff::travel {
namespace {

using namespace roads;

/// A walk to a polygon ends at one of its corners, or at one of the points that divide its sides
/// into steps of at most this length. Very long outlines take longer steps.
constexpr double kOutlineStepMetres = 1;
constexpr double kMostOutlineSteps = 100'000;

std::vector<Point> outline_points(const Polygon& polygon, double metres_per_unit) {
  const auto for_each_side = [&](const auto& visit) {
    for (const std::vector<Point>& ring : polygon.rings) {
      for (std::size_t i = 0; i < ring.size(); ++i) {
        const Point a = ring[i];
        const Point b = ring[(i + 1) % ring.size()];
        visit(a, b, std::sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y)));
      }
    }
  };
  double perimeter = 0;
  for_each_side([&](Point, Point, double length) { perimeter += length; });
  const double step = std::max(kOutlineStepMetres / metres_per_unit, perimeter / kMostOutlineSteps);
  std::vector<Point> points;
  for_each_side([&](Point a, Point b, double length) {
    const int steps = std::max(1, static_cast<int>(std::ceil(length / step)));
    for (int i = 0; i < steps; ++i) {
      points.push_back({a.x + (b.x - a.x) * i / steps, a.y + (b.y - a.y) * i / steps});
    }
  });
  return points;
}

class WalkingRuler : public Ruler {
 public:
  WalkingRuler(const Market& market, const Router& router)
      : straight_(straight_ruler(market)), router_(router) {}

  std::vector<std::vector<std::uint32_t>> too_near(std::span<const Place> places,
                                                   std::span<const Place> others, double distance,
                                                   Work& work) const override {
    std::vector<std::vector<std::uint32_t>> near(places.size());
    if (places.empty() || others.empty()) return near;
    // Walks are the same both ways, so the searches start from the shorter list.
    const bool swapped = others.size() < places.size();
    const std::vector<Point> from = positions_of(swapped ? others : places);
    const std::vector<Point> to = positions_of(swapped ? places : others);
    std::int64_t pairs = 0;
    const auto add = [&](std::uint32_t start, std::uint32_t end) {
      ++pairs;
      near[swapped ? end : start].push_back(swapped ? start : end);
    };
    std::multimap<std::pair<double, double>, std::uint32_t> by_position;
    for (std::uint32_t i = 0; i < to.size(); ++i) by_position.insert({{to[i].x, to[i].y}, i});

    const Targets targets(router_.network(), router_.destinations(to, work), Heading::kOutward);
    find_from_each(
        router_, router_.origins(from, work), targets, [&](std::size_t) { return most(distance); },
        [&](std::uint32_t start, std::span<const Label> found) {
          for (const Label& end : found) {
            if (to[end.place] != from[start]) add(start, end.place);
          }
          // Nobody walks to the street and back to reach the spot where they stand.
          const auto [first, last] = by_position.equal_range({from[start].x, from[start].y});
          for (auto same = first; same != last; ++same) add(start, same->second);
          check_near_pairs(pairs);
        },
        work);
    for (std::vector<std::uint32_t>& list : near) std::ranges::sort(list);
    return near;
  }

  std::vector<std::optional<std::uint32_t>> too_near(std::span<const Place> places,
                                                     std::span<const Polygon> polygons,
                                                     double distance, Work& work) const override {
    std::vector<std::optional<std::uint32_t>> first =
        straight_->too_near(places, polygons, 0, work);
    if (distance == 0 || places.empty() || polygons.empty()) return first;
    const Targets targets(router_.network(), router_.destinations(positions_of(places), work),
                          Heading::kOutward);
    Finder finder(router_, targets);
    for (std::uint32_t i = 0; i < polygons.size(); ++i) {
      const std::vector<Access> outline =
          router_.origins(outline_points(polygons[i], router_.network().metres_per_unit()), work);
      for (const Label& place : finder.within(outline, most(distance))) {
        first[place.place] = std::min(i, first[place.place].value_or(i));
      }
    }
    return first;
  }

 private:
  /// The greatest cost that is strictly less than a distance in the plane's units.
  [[nodiscard]] WholeCost most(double distance) const {
    const double metres = distance * router_.network().metres_per_unit();
    return static_cast<WholeCost>(std::ceil(scaled(metres))) - 1;
  }

  std::unique_ptr<Ruler> straight_;
  const Router& router_;
};

}  // namespace

std::unique_ptr<Ruler> walking_ruler(const Market& market, const Roads& roads) {
  return std::make_unique<WalkingRuler>(market, Inside::footways(roads));
}

}  // namespace standoff::travel
