#pragma once

// The rules of a plan, written out as plainly as they can be, for small markets in whole numbers.

#include <algorithm>
#include <cmath>
#include <functional>
#include <random>

#include "support/plan_markets.h"

namespace standoff::testing {

/// Every coordinate and distance must be a small whole number, and every polygon a rectangle whose
/// first and third corners are its least and greatest.
class BruteForce {
 public:
  using Places = std::vector<Place>;

  explicit BruteForce(const PlanSample& market) : market_(market) {}

  [[nodiscard]] std::int64_t kept(const Places& plan, const Places& reply) const {
    std::int64_t sum = 0;
    for (std::size_t i = 0; i < market_.sample.weights.size(); ++i) {
      double least = INFINITY;
      bool is_leaders = false;
      for (const Places* group : {&market_.own, &market_.rivals, &plan, &reply}) {
        for (const Place& place : *group) {
          if (cost(i, place) >= least) continue;
          least = cost(i, place);
          is_leaders = group == &market_.own || group == &plan;
        }
      }
      if (is_leaders) sum += static_cast<std::int64_t>(market_.sample.weights[i]);
    }
    return sum;
  }

  [[nodiscard]] std::int64_t guarantee(const Places& plan) const {
    std::int64_t least = INT64_MAX;
    Places reply;
    const Places& sites = market_.rival_sites ? *market_.rival_sites : market_.sites.value();
    each_choice(sites, market_.rival_opens, reply, market_.rivals, joined(market_.own, plan),
                [&] { least = std::min(least, kept(plan, reply)); });
    return least;
  }

  [[nodiscard]] std::int64_t best() const {
    std::int64_t most = 0;
    Places plan = market_.fixed;
    each_choice(market_.sites.value(), market_.open, plan, market_.own, market_.rivals,
                [&] { most = std::max(most, guarantee(plan)); });
    return most;
  }

  [[nodiscard]] bool allows(const Place& site, const Places& same_firm,
                            const Places& other_firm) const {
    const Point at = site.at.value();
    const auto is_near = [&](const Places& places, double distance) {
      return std::ranges::any_of(places, [&](const Place& place) {
        return square(at, place.at.value()) < distance * distance;
      });
    };
    const auto gap = [&](const Polygon& box) {
      const Point low = box.rings[0][0];
      const Point high = box.rings[0][2];
      return square(at, {std::clamp(at.x, low.x, high.x), std::clamp(at.y, low.y, high.y)});
    };
    const auto is_avoided = [&](const Polygon& box) {
      const Point low = box.rings[0][0];
      const Point high = box.rings[0][2];
      return gap(box) < market_.avoid_distance * market_.avoid_distance ||
             (low.x < at.x && at.x < high.x && low.y < at.y && at.y < high.y);
    };
    return !is_near(same_firm, market_.spacing) &&
           !is_near(other_firm, market_.sample.min_distance) &&
           !is_near(Place::list(market_.avoid_points), market_.avoid_distance) &&
           std::ranges::none_of(market_.avoid_polygons, is_avoided) &&
           (!market_.within || std::ranges::any_of(*market_.within, [&](const Polygon& box) {
             return gap(box) == 0;
           }));
  }

  [[nodiscard]] static Places joined(Places a, const Places& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
  }

 private:
  static double square(Point a, Point b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
  }

  /// In the order of the true costs, and infinite for a trip that is not made.
  [[nodiscard]] double cost(std::size_t customer, const Place& place) const {
    const double limit = market_.limit.value_or(INFINITY);
    if (market_.places == 0) {
      const double cost =
          square({market_.sample.x[customer], market_.sample.y[customer]}, place.at.value());
      return cost <= limit * limit ? cost : INFINITY;
    }
    for (const Cost& entry : market_.costs) {
      const auto cost = static_cast<double>(entry.value.units);
      if (entry.customer == customer && entry.place == place.key && cost <= limit) return cost;
    }
    return INFINITY;
  }

  void each_choice(std::span<const Place> sites, int most, Places& chosen, const Places& same_firm,
                   const Places& other_firm, const std::function<void()>& visit) const {
    visit();
    for (std::size_t k = 0; k < sites.size() && std::ssize(chosen) < most; ++k) {
      if (!allows(sites[k], joined(same_firm, chosen), other_firm)) continue;
      chosen.push_back(sites[k]);
      each_choice(sites.subspan(k + 1), most, chosen, same_firm, other_firm, visit);
      chosen.pop_back();
    }
  }

  const PlanSample& market_;
};

/// A small market on a coarse grid, so full of ties, with each rule in force now and then.
inline PlanSample random_small_market(std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  const int side = 4 + below(3) * 5;
  const auto point = [&] { return Point{1.0 * below(side), 1.0 * below(side)}; };
  const auto length = [&] { return below(2) == 0 ? 0.0 : 1 + below(side / 2); };
  const auto box = [&](int least_side) {
    const Point low = {below(side / 2) * 1.0, below(side / 2) * 1.0};
    const Point high = {low.x + least_side + below(3), low.y + least_side + below(3)};
    return Polygon{{{low, {high.x, low.y}, high, {low.x, high.y}}}};
  };

  PlanSample market;
  const bool has_table = below(5) == 0;
  const auto places = [&](int count) {
    std::vector<Place> list(count);
    for (Place& place : list)
      place = {point(), has_table ? std::optional(market.places++) : std::nullopt};
    return list;
  };
  for (int count = 3 + below(14); count > 0; --count) {
    const Point at = point();
    market.sample.add(at.x, at.y, count == 1 ? 1 : below(5));
  }
  market.own = places(below(3));
  market.rivals = places(below(3));
  market.sites = places(2 + below(7));
  if (below(4) == 0) market.rival_sites = places(below(7));
  market.sample.min_distance = length();
  market.spacing = length();
  if (below(2) == 0) market.limit = below(side);
  if (below(6) == 0) market.within = {box(side / 2), box(1)};
  if (below(6) == 0) market.avoid_points = {point()};
  if (below(6) == 0) market.avoid_polygons = {box(1)};
  market.avoid_distance = below(3);
  market.open = below(4);
  market.rival_opens = below(4);
  for (const Place& place : places(below(2) * below(market.open + 1))) {
    if (BruteForce(market).allows(place, BruteForce::joined(market.own, market.fixed),
                                  market.rivals)) {
      market.fixed.push_back(place);
    }
  }
  for (std::uint32_t place = 0; place < market.places; ++place) {
    for (std::uint32_t customer = 0; customer < market.sample.x.size(); ++customer) {
      if (below(6) > 0) market.costs.push_back({customer, place, {below(side), 0}});
    }
  }
  return market;
}

}  // namespace standoff::testing
