// `respond --outlets`: the rival's best site against a chain.

#include "questions/chain/chain.h"

#include <algorithm>

#include "questions/checks.h"
#include "questions/question.h"
#include "standoff/plan.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kOutlets = {"outlets", Type::kPoints, "FILE",
                             "A chain's sites, in place of --leader"};
constexpr Option kWithin = {"within", Type::kPolygons, "FILE",
                            "With --outlets: the rival opens in these polygons"};
constexpr Option kAmong = {"among", Type::kPoints, "FILE",
                           "With --outlets: the rival opens at one of these sites"};
constexpr Option kTop = {"top", Type::kWhole, "K", "With --outlets: list the K best sites", "",
                         1,     kMaxTop};
constexpr Option kApart = {"apart", Type::kDistance, "D",
                           "The least distance between those sites. Default: R"};
constexpr Option kChainMethod = {"method", Type::kChoice, "NAME",
                                 "With --outlets: the algorithm. Default: cells", "cells sweep"};
constexpr Option kChainTravel = {"max-travel", Type::kDistance, "D",
                                 "With --outlets: customers go no further than this"};
constexpr std::array kChainOptions = {kOutlets, kWithin,      kAmong,      kTop,
                                      kApart,   kChainMethod, kChainTravel};

/// Those of --outlets, --among and --within that are given.
ChainData load_chain(const Request& request, const io::Dataset& market) {
  ChainData chain;
  if (request.has(kOutlets)) {
    const io::Layer& outlets = request.layer(kOutlets, market);
    chain.outlets = io::row_positions(outlets);
    chain.outlet_columns = outlets.columns;
  }
  if (request.has(kAmong)) {
    const io::Layer& sites = request.layer(kAmong, market);
    chain.among = io::row_positions(sites);
    chain.site_columns = sites.columns;
  }
  if (request.has(kWithin)) {
    std::vector<Polygon>& polygons = chain.within.emplace();
    for (const io::Shape& shape : request.layer(kWithin, market).shapes) {
      for (const auto& rings : shape.parts) polygons.push_back({rings});
    }
  }
  return chain;
}

void warn_of_fine_positions(const ChainResult& result, const io::Plane& plane,
                            const io::Notify& notify) {
  const auto is_fine = [](const ChainSite& site) {
    return io::to_millimetre({site.x, site.y}) != Point{site.x, site.y};
  };
  if (plane.reprojected() && std::ranges::any_of(result.sites, is_fine)) {
    notify(io::Severity::kWarning,
           "a site lies between whole millimetres, so its longitude and latitude are not exact. "
           "--json gives its x and y in the plane.");
  }
}

bool same_zone(const ChainData& a, const ChainData& b) {
  return a.within && b.within &&
         std::ranges::equal(*a.within, *b.within, {}, &Polygon::rings, &Polygon::rings);
}

/// What is wrong with the copies of positions that a saved site holds, if anything.
std::optional<std::string> flaw_in_positions(const Saved& site, const ChainData& chain,
                                             const io::Plane& plane) {
  if (!coordinates_agree(site, plane)) return "A site's lon and lat are not where its x and y are.";
  std::vector<Saved> outlets = site["losses"].items();
  outlets.push_back(site["nearest_outlet"]);
  for (const Saved& outlet : outlets) {
    const auto index = outlet["index"].count();
    if (chain.outlets.at(index) != outlet.point() || !coordinates_agree(outlet, plane)) {
      return fmt::format("The outlet with index {} is given at the wrong place.", index);
    }
  }
  return std::nullopt;
}

/// Those whom neither an outlet nor the site serves are not the outlets' to keep.
void set_apart_unserved(Answer& answer, const ChainSite& site, const ChainData& chain,
                        const Options& options) {
  SharesResult today =
      market_shares(answer.market->customers.customers(), Place::list(chain.outlets),
                    {.limit = chain.max_travel}, options);
  const double share =
      (today.unserved.value() - site.from_unserved.value()) / today.total_weight.value();
  answer.parties[static_cast<int>(Side::kLeader)].share -= share;
  answer.parties[static_cast<int>(Side::kNobody)] = {"Unserved", "nobody",
                                                     "Customers too far from any outlet", share};
  const auto nobody = static_cast<std::uint32_t>(answer.outlets.size());
  answer.outlets.push_back({Side::kNobody});
  answer.customer_outlets = [sides = answer.customer_outlets, used = std::move(today.outlet_today),
                             nobody] {
    std::vector<std::uint32_t> outlets = sides();
    for (std::size_t i = 0; i < outlets.size(); ++i) {
      if (outlets[i] == 0 && used[i] == kUnserved) outlets[i] = nobody;
    }
    return outlets;
  };
}

Answer run_chain(Request& request) {
  if (!request.has("outlets")) {
    io::refuse(
        "--within, --among, --top, --apart, --max-travel and --method need --outlets FILE. It may "
        "hold just one outlet.");
  }
  if (request.has("leader") || request.has("leader-crs")) {
    io::refuse(
        "give either --leader or --outlets. To add a site to the chain, add it to the file.");
  }
  if (request.has(kApart) && !request.has(kTop)) {
    io::refuse("--apart is the distance between the sites of a list. Ask for one with --top K.");
  }
  const auto market = request.market();
  const Options options = request.solver_options(*market);
  const ChainSearch search = {
      chain_method_named(request.value("method")).value_or(ChainMethod::kCells),
      request.whole(kTop).value_or(1),
      request.distance(kApart, market->plane).value_or(options.min_distance)};
  if (search.apart == 0 && search.top > 1 && !request.has(kAmong)) {
    io::refuse("--top would list one place many times. Give a distance above 0 with --apart D.");
  }
  ChainData chain = load_chain(request, *market);
  chain.max_travel = request.distance(kChainTravel, market->plane);
  const ChainResult result = request.timed([&] {
    return respond_to_chain(market->customers.customers(), chain.view(), options, search);
  });
  warn_of_fine_positions(result, market->plane, request.notify);

  Answer answer;
  answer.document = chain_json(result, chain, *market, request.has(kTop));
  describe_chain(answer, result, chain, *market, search.top);
  answer.market = market;
  answer.features = chain_features(result, chain, *market);
  if (!result.sites.empty()) {
    divide_in_two(answer, [market, outlets = chain.outlets, site = result.sites[0],
                           limit = chain.max_travel] {
      return chain_site_wins(market->customers.customers(), outlets, site, limit);
    });
    if (chain.max_travel) set_apart_unserved(answer, result.sites[0], chain, options);
  }
  return answer;
}

Verdict check_chain_reply(const Saved& result, const io::Dataset& market, const Request& request) {
  const ChainData chain = saved_chain(result);
  const ChainData given = load_chain(request, market);
  const auto differs = [&](const Option& file, bool is_same) {
    return request.has(file) && !is_same;
  };
  if (differs(kOutlets, given.outlets == chain.outlets)) {
    return rejection("The result is not for the outlets of --outlets.");
  }
  if (differs(kWithin, same_zone(given, chain))) {
    return rejection("The result is not for the zones of --within.");
  }
  if (differs(kAmong, given.among == chain.among)) {
    return rejection("The result is not for the listed sites of --among.");
  }
  Verdict verdict = verify(market.customers.customers(), chain.view(), saved_chain_result(result),
                           request.run_options());
  if (!verdict.accepted) return verdict;

  const std::vector<Saved> sites = saved_chain_sites(result);
  if (result.has("follower") == sites.empty() ||
      (!sites.empty() && sites[0].json().compact() != result["follower"].json().compact())) {
    return rejection("The follower is not the first of the sites.");
  }
  for (const Saved& site : sites) {
    if (auto flaw = flaw_in_positions(site, chain, market.plane)) return rejection(*flaw);
  }
  if (chain.among) verdict = with_source(verdict, "listed sites", kAmong, request);
  if (chain.within) verdict = with_source(verdict, "zones", kWithin, request);
  return with_source(verdict, "outlets", kOutlets, request);
}

}  // namespace

extern const Question kChain = {
    .kind = "chain",
    .command = "respond",
    .examples = "standoff respond towns.csv --outlets shops.csv -R 500m --top 5 --apart 2km",
    .options = {kMinDistance, kOutlets, kWithin, kAmong, kTop, kApart, kChainMethod, kChainTravel},
    .applies =
        [](const Request& request) {
          return std::ranges::any_of(kChainOptions,
                                     [&](const Option& own) { return request.has(own); });
        },
    .run = run_chain,
    .check = check_chain_reply};

}  // namespace standoff::questions
