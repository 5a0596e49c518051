// The public call that replies to a chain.

#include "standoff/chain.h"

#include <fmt/format.h>

#include "chain/cells.h"
#include "chain/listed.h"
#include "chain/settle.h"
#include "market/allowed.h"
#include "market/distance.h"

namespace standoff {
namespace chain {
namespace {

void check_search(const Chain& chain, const ChainSearch& search) {
  if (search.top < 1 || search.top > kMaxTop) {
    throw InputError(fmt::format("{} sites are asked for; ask for 1 to {}", search.top, kMaxTop));
  }
  if (!(search.apart >= 0 && search.apart <= kMaxCoordinate)) {
    throw InputError(fmt::format("the sites are to be {} apart; give a number from 0 to {}",
                                 search.apart, kMaxCoordinate));
  }
  if (search.top > 1 && search.apart == 0 && !chain.among) {
    throw InputError("the best sites would all be in one place; say how far apart they must be");
  }
}

/// To the right of all that sites must keep out of. It stands in where nothing can be taken.
RealVec beyond(const Limits& limits, const Outlets& outlets, const Market& market) {
  RealVec site = outlets[0].exact + RealVec{market.scale(), 0};
  for (const KeepOut* circle : limits.fences().circles) {
    const RealVec rightmost = circle->centre.exact + RealVec{circle->radius, 0};
    if (circle == limits.fences().circles[0] || rightmost.x > site.x) site = rightmost;
  }
  return site;
}

void search_plane(const Market& market, ChainMethod method, Hunt& hunt) {
  (method == ChainMethod::kCells ? search_by_cells : search_by_sweeps)(hunt);
  if (hunt.best.yields_to(0) && !hunt.limits.zone_bounds()) {
    hunt.best = {0, beyond(hunt.limits, hunt.discs.outlets(), market)};
  }
}

std::vector<ChainSite> best_sites(const Market& market, const Chain& chain, double min_distance,
                                  const ChainSearch& search, Work& work) {
  const Real distance = 2 * market.instance(min_distance).gamma;
  const Real apart = distance_in(market, search.apart);
  const Outlets outlets(market, chain.outlets);
  Limits limits(market, chain.within);
  for (std::size_t k = 0; k < outlets.size(); ++k) limits.keep_out(outlets[k], distance);
  std::vector<ListedSite> listed;
  for (const Point& site : chain.among.value_or(std::span<const Point>())) {
    listed.push_back({Anchor(market.to_plane(site)), listed.size()});
  }

  const Discs discs(merge_repeats(market.points()).points(), outlets,
                    checked_travel(market, chain.max_travel), work);
  std::vector<ChainSite> sites;
  while (std::cmp_less(sites.size(), search.top)) {
    Hunt hunt = {discs, limits, work, min_distance == 0};
    if (!chain.among) {
      search_plane(market, search.method, hunt);
    } else {
      (search.method == ChainMethod::kCells ? search_sites : try_each_site)(listed, hunt);
    }
    if (hunt.best.mass < (sites.empty() ? 0 : 1)) break;
    ChainSite& site = sites.emplace_back(describe(market, discs, settle(market, hunt)));
    site.listed = hunt.best.listed;
    // From the printed position, so that one site's roots never enter the next one's formula.
    limits.keep_out(Anchor(market.to_plane(Point{site.x, site.y})), apart);
    std::erase_if(listed, [&](const ListedSite& other) { return other.index == site.listed; });
  }
  return sites;
}

}  // namespace
}  // namespace chain

std::string_view chain_method_name(ChainMethod method) {
  return method == ChainMethod::kCells ? "cells" : "sweep";
}

std::optional<ChainMethod> chain_method_named(std::string_view name) {
  for (const ChainMethod method : {ChainMethod::kCells, ChainMethod::kSweep}) {
    if (chain_method_name(method) == name) return method;
  }
  return std::nullopt;
}

ChainResult respond_to_chain(const Customers& customers, const Chain& chain, const Options& options,
                             const ChainSearch& search) {
  check_chain(chain);
  chain::check_search(chain, search);
  Work work(options);
  const Market market(customers, work);
  ChainResult result;
  static_cast<Totals&>(result) = market.totals();
  result.min_distance = options.min_distance + 0.0;
  result.method = chain_method_name(search.method);
  result.apart = search.apart + 0.0;
  result.sites = chain::best_sites(market, chain, options.min_distance, search, work);
  result.counts = work.counts();
  return result;
}

}  // namespace standoff
