#include <algorithm>
#include <limits>
#include <mutex>

#include "travel/roads/roads.h"
#include "travel/roads/router.h"

namespace standoff::travel {
namespace {

using namespace roads;

std::vector<Point> customer_positions(const Market& market) {
  const double up = market.scale().get_den().get_d();
  const double down = market.scale().get_num().get_d();
  std::vector<Point> positions(market.points().size);
  for (std::size_t i = 0; i < positions.size(); ++i) {
    positions[i] = {market.points().x[i] * up / down, market.points().y[i] * up / down};
  }
  return positions;
}

class RoadCosts : public Costs {
 public:
  RoadCosts(const Market& market, const Router& router, std::span<const Place> outlets,
            WholeCost limit, Work& work)
      : router_(router), customers_(router.origins(customer_positions(market), work)) {
    const NearestOutlet nearest(router, router.destinations(positions_of(outlets), work), limit);
    for (const Access& customer : customers_) {
      const Label outlet = nearest.from(customer);
      const bool served = outlet.cost != kUnreachable;
      today_.outlet.push_back(served ? static_cast<std::int32_t>(outlet.place) : kUnserved);
      today_.cost.push_back(served ? outlet.cost : std::numeric_limits<double>::infinity());
      most_.push_back(served ? outlet.cost - 1 : limit);
    }
  }

  std::vector<Trip> trips_to(const Place& site) const override {
    std::call_once(prepared_, [&] { inward_ = std::make_unique<Inward>(*this); });
    const Point position = positions_of({&site, 1}).front();
    return inward_->trips_to(router_.snapper().snap(position, Heading::kInward));
  }

  std::vector<std::vector<Trip>> trips_to_each(std::span<const Place> sites,
                                               Work& work) const override {
    // Either way finds the same pairs, so take the one with fewer searches.
    if (sites.size() <= customers_.size()) return Costs::trips_to_each(sites, work);
    const Targets targets(router_.network(), router_.destinations(positions_of(sites), work),
                          Heading::kOutward);
    std::vector<std::vector<Trip>> trips(sites.size());
    std::int64_t pairs = 0;
    find_from_each(
        router_, customers_, targets, [&](std::size_t customer) { return most_[customer]; },
        [&](std::uint32_t customer, std::span<const Label> found) {
          check_trips(pairs += std::ssize(found));
          for (const auto& [cost, site] : found) {
            trips[site].push_back({customer, static_cast<double>(cost)});
          }
        },
        work);
    return trips;
  }

  std::optional<std::vector<Place>> every_site() const override {
    return Place::list(router_.usable_junctions());
  }

  double in_user_units(double cost) const override { return cost / kCostsPerUnit; }

 private:
  /// Searches from a site towards the customers, and only as far as some customer would come.
  class Inward {
   public:
    explicit Inward(const RoadCosts& costs)
        : costs_(costs),
          customers_(costs.router_.network(), costs.customers_, Heading::kInward),
          ahead_(costs.router_.graph(), Heading::kOutward) {
      std::vector<Search::Start> starts;
      for (std::size_t i = 0; i < costs.customers_.size(); ++i) {
        add_starts(costs.router_.network(), costs.customers_[i], Heading::kOutward,
                   {-costs.most_[i], 0}, starts);
      }
      ahead_.run(starts, 0);
    }

    std::vector<Trip> trips_to(const Access& site) {
      std::unique_ptr<Finder> finder = borrow();
      std::vector<Trip> trips;
      for (const auto& [cost, customer] :
           finder->within({&site, 1}, most_within({}), ahead_.labels())) {
        if (cost <= costs_.most_[customer]) trips.push_back({customer, static_cast<double>(cost)});
      }
      const std::lock_guard lock(mutex_);
      idle_.push_back(std::move(finder));
      return trips;
    }

   private:
    std::unique_ptr<Finder> borrow() {
      const std::lock_guard lock(mutex_);
      if (idle_.empty()) return std::make_unique<Finder>(costs_.router_, customers_);
      std::unique_ptr<Finder> finder = std::move(idle_.back());
      idle_.pop_back();
      return finder;
    }

    const RoadCosts& costs_;
    Targets customers_;
    /// For each junction, minus the most that any customer who gets there would still travel.
    Search ahead_;
    std::mutex mutex_;
    std::vector<std::unique_ptr<Finder>> idle_;
  };

  const Router& router_;
  std::vector<Access> customers_;
  /// For each customer, the greatest cost at which a new site would win it.
  std::vector<WholeCost> most_;
  /// Made on first use, since `market_shares` has no need of it.
  mutable std::once_flag prepared_;
  mutable std::unique_ptr<Inward> inward_;
};

}  // namespace

std::vector<Point> positions_of(std::span<const Place> places) {
  std::vector<Point> positions;
  for (const Place& place : places) {
    if (!place.at) throw InputError("on roads, every outlet and site needs a position");
    positions.push_back(*place.at);
  }
  return positions;
}

std::unique_ptr<Costs> road_costs(const Market& market, const Roads& roads,
                                  std::span<const Place> outlets, std::optional<double> limit,
                                  Work& work) {
  return std::make_unique<RoadCosts>(market, Inside::streets(roads), outlets, most_within(limit),
                                     work);
}

}  // namespace standoff::travel
