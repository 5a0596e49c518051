#include "travel/travel.h"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "travel/roads/roads.h"

namespace standoff {

std::vector<Place> Place::list(std::span<const Point> points) {
  std::vector<Place> places;
  places.reserve(points.size());
  for (const Point& point : points) places.push_back({point});
  return places;
}

namespace travel {

std::vector<std::vector<Trip>> Costs::trips_to_each(std::span<const Place> sites,
                                                    Work& work) const {
  // Sites are taken in strides, so that the first few foretell the total and a market that is far
  // too large is refused before it fills the memory.
  constexpr std::size_t kSitesPerStride = 256;
  constexpr std::int64_t kClearExcess = 2;
  std::vector<std::vector<Trip>> trips(sites.size());
  const std::size_t strides = (sites.size() + kSitesPerStride - 1) / kSitesPerStride;
  std::atomic<std::int64_t> total = 0;
  std::atomic<std::int64_t> done = 0;
  for (std::size_t first = 0; first < strides; ++first) {
    work.report("finding each site's customers", static_cast<double>(first) / strides);
    work.parallel((sites.size() - first + strides - 1) / strides, [&](std::size_t k) {
      if (total > kMaxPairs) return;
      std::vector<Trip>& list = trips[first + k * strides];
      list = trips_to(sites[first + k * strides]);
      list.shrink_to_fit();
      total += std::ssize(list);
      ++done;
    });
    check_trips(std::max(total.load(), total * std::ssize(sites) / done / kClearExcess));
  }
  return trips;
}

void check_pairs(std::int64_t pairs, std::string_view what, std::string_view remedy) {
  if (pairs <= kMaxPairs) return;
  throw InputError(fmt::format("there are more than {} pairs of {}, which is the limit; {}",
                               kMaxPairs, what, remedy));
}

void check_trips(std::int64_t trips) {
  check_pairs(trips, "a customer and a site that it would use",
              "set a travel limit, list fewer sites, or merge nearby customers");
}

void check_near_pairs(std::int64_t pairs) {
  check_pairs(pairs, "places that are too close together for a rule", "list fewer sites");
}

void check_length(double length, std::string_view name) {
  if (length >= 0 && length <= kMaxCoordinate) return;
  throw InputError(
      fmt::format("the {} is {}; give a number from 0 to {}", name, length, kMaxCoordinate));
}

void check_places(const Travel& travel, std::span<const Place> places, std::string_view kind,
                  bool need_positions) {
  for (std::size_t k = 0; k < places.size(); ++k) {
    const Place& place = places[k];
    const auto refuse = [&](std::string_view fault) {
      throw InputError(fmt::format("{} {} {}", kind, k + 1, fault));
    };
    if (travel.table && !(place.key && *place.key < travel.table->places)) {
      refuse("is not in the table of costs; give it the key of one of the table's places");
    }
    if (!place.at) {
      if (!travel.table) refuse("has no position; give it one, or give a table of costs");
      if (need_positions) refuse("has no position, which the rules on distance need; give it one");
    } else if (!(std::abs(place.at->x) <= kMaxCoordinate &&
                 std::abs(place.at->y) <= kMaxCoordinate)) {
      refuse(fmt::format("has the point ({}, {}); give finite numbers within ±{}", place.at->x,
                         place.at->y, kMaxCoordinate));
    }
  }
}

Customers with_positions(Customers customers, const Travel& travel, std::vector<double>& zeros) {
  if (!travel.table) return customers;
  if (customers.x.empty() && customers.y.empty()) {
    zeros.assign(travel.table->customers, 0);
    customers.x = customers.y = zeros;
  }
  if (customers.x.size() != travel.table->customers) {
    throw InputError(
        fmt::format("there are {} customers, but the table of costs is for {}; give "
                    "the same customers to both",
                    customers.x.size(), travel.table->customers));
  }
  return customers;
}

std::unique_ptr<Costs> make_costs(const Market& market, const Travel& travel,
                                  std::span<const Place> outlets, Work& work) {
  if (travel.limit) check_length(*travel.limit, "travel limit");
  if (travel.table && travel.roads != nullptr) {
    throw InputError("both a table of costs and roads are given; give one of them");
  }
  if (travel.table) return table_costs(*travel.table, outlets, travel.limit, work);
  if (travel.roads != nullptr) {
    return road_costs(market, *travel.roads, outlets, travel.limit, work);
  }
  return straight_costs(market, outlets, travel.limit, work);
}

std::unique_ptr<Ruler> make_ruler(const Market& market, const Travel& travel) {
  if (travel.roads != nullptr && travel.roads->has_footways()) {
    return walking_ruler(market, *travel.roads);
  }
  return straight_ruler(market);
}

}  // namespace travel
}  // namespace standoff
