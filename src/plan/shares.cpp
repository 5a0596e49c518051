// Who has which customers today.

#include "travel/travel.h"

namespace standoff {

SharesResult market_shares(const Customers& customers, std::span<const Place> outlets,
                           const Travel& travel, const Options& options) {
  travel::check_places(travel, outlets, "outlet", false);
  Work work(options);
  std::vector<double> zeros;
  const Market market(travel::with_positions(customers, travel, zeros), work);
  const std::unique_ptr<travel::Costs> costs = travel::make_costs(market, travel, outlets, work);
  const travel::Today& today = costs->today();

  std::vector<Mass> masses(outlets.size());
  std::vector<long double> travelled(outlets.size());
  Mass unserved = 0;
  for (std::size_t customer = 0; customer < today.outlet.size(); ++customer) {
    const Mass mass = market.points().mass(customer);
    const std::int32_t outlet = today.outlet[customer];
    if (outlet == kUnserved) {
      unserved += mass;
    } else {
      masses[outlet] += mass;
      travelled[outlet] += static_cast<long double>(mass) * today.cost[customer];
    }
  }

  SharesResult result;
  static_cast<Totals&>(result) = market.totals();
  for (std::size_t outlet = 0; outlet < outlets.size(); ++outlet) {
    const Mass mass = masses[outlet];
    result.outlets.push_back({market.weight(mass), market.share(mass), std::nullopt});
    if (mass > 0) {
      result.outlets.back().mean_travel =
          costs->in_user_units(static_cast<double>(travelled[outlet] / mass));
    }
  }
  result.unserved = market.weight(unserved);
  result.unserved_share = market.share(unserved);
  result.outlet_today = today.outlet;
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
