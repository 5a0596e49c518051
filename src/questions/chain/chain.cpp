#include "questions/chain/chain.h"

#include <algorithm>
#include <array>

#include "io/distance.h"
#include "io/places.h"
#include "questions/verify.h"
#include "report/chain.h"

namespace standoff::questions {
namespace {

/// Those of --outlets, --among and --within that are given.
io::ChainData load_chain(const Request& request, const io::Dataset& market) {
  io::ChainData chain;
  if (request.has("outlets")) {
    io::Layer outlets = load_layer(request, "outlets", io::Role::kSites, market);
    chain.outlets = io::row_positions(outlets);
    chain.outlet_columns = std::move(outlets.columns);
  }
  if (request.has("among")) {
    io::Layer sites = load_layer(request, "among", io::Role::kSites, market);
    chain.among = io::row_positions(sites);
    chain.site_columns = std::move(sites.columns);
  }
  if (request.has("within")) {
    std::vector<Polygon>& polygons = chain.within.emplace();
    for (io::Shape& shape : load_layer(request, "within", io::Role::kPolygons, market).shapes) {
      for (auto& rings : shape.parts) polygons.push_back({std::move(rings)});
    }
  }
  return chain;
}

/// All but `apart`, whose units are known only once the customers are read.
ChainSearch search_options(const Request& request) {
  ChainSearch search;
  if (request.has("method")) {
    const std::optional<ChainMethod> method = chain_method_named(request.value("method"));
    if (!method) {
      io::refuse("--method {} is unknown. Use cells or sweep.",
                 io::quoted(request.value("method")));
    }
    search.method = *method;
  }
  if (request.has("top")) {
    search.top = whole_number(request, "top", 1, kMaxTop);
  } else if (request.has("apart")) {
    io::refuse("--apart is the distance between the sites of a list. Ask for one with --top K.");
  }
  return search;
}

double distance_apart(const Request& request, const io::Dataset& market, double min_distance,
                      int top) {
  const double apart =
      request.has("apart")
          ? io::parse_distance(request.value("apart"), market.plane.metres_per_unit(), "--apart")
          : min_distance;
  if (apart == 0 && top > 1 && !request.has("among")) {
    io::refuse("--top would list one place many times. Give a distance above 0 with --apart D.");
  }
  return apart;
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

bool same_zone(const io::ChainData& a, const io::ChainData& b) {
  return a.within && b.within &&
         std::ranges::equal(*a.within, *b.within, {}, &Polygon::rings, &Polygon::rings);
}

/// A file that `verify` can compare with a result's copy of it.
struct SourceFile {
  std::string_view option;
  std::string_view things;
  bool is_used;
  bool is_same;
};

/// What is wrong with the copies of positions that a saved site holds, if anything.
std::optional<std::string> flaw_in_positions(const io::Saved& site, const io::ChainData& chain,
                                             const io::Plane& plane) {
  if (!coordinates_agree(site, plane)) return "A site's lon and lat are not where its x and y are.";
  std::vector<io::Saved> outlets = site["losses"].items();
  outlets.push_back(site["nearest_outlet"]);
  for (const io::Saved& outlet : outlets) {
    const auto index = outlet["index"].count();
    if (chain.outlets.at(index) != Point{outlet["x"].number(), outlet["y"].number()} ||
        !coordinates_agree(outlet, plane)) {
      return fmt::format("The outlet with index {} is given at the wrong place.", index);
    }
  }
  return std::nullopt;
}

}  // namespace

report::Answer run_chain(const Request& request) {
  if (!request.has("outlets")) {
    io::refuse(
        "--within, --among, --top, --apart and --method need --outlets FILE. It may hold "
        "just one outlet.");
  }
  if (request.has("leader") || request.has("leader-crs")) {
    io::refuse(
        "give either --leader or --outlets. To add a site to the chain, add it to the file.");
  }
  ChainSearch search = search_options(request);
  Stopwatch stopwatch;
  const auto market = load_market(request);
  const Options options = solver_options(request, *market);
  search.apart = distance_apart(request, *market, options.min_distance, search.top);
  const io::ChainData chain = load_chain(request, *market);
  stopwatch.reading_done();
  const ChainResult result =
      respond_to_chain(market->customers.customers(), chain.view(), options, search);
  stopwatch.solving_done();
  warn_of_fine_positions(result, market->plane, request.notify);

  report::Answer answer;
  answer.document = io::chain_json(result, chain, *market, request.has("top"));
  answer.summary = report::chain_summary(result, chain, *market, search.top);
  answer.features = report::chain_features(result, chain, *market);
  answer.market = market;
  if (!result.sites.empty()) {
    answer.follower_wins = [market, outlets = chain.outlets, site = result.sites[0]] {
      return chain_site_wins(market->customers.customers(), outlets, site);
    };
  }
  stopwatch.add_stats(request, result.counts, answer.document);
  return answer;
}

Verdict check_chain_reply(const io::Saved& result, const io::Dataset& market,
                          const Request& request) {
  const io::ChainData chain = io::saved_chain(result);
  const io::ChainData given = load_chain(request, market);
  const std::array files = {
      SourceFile{"outlets", "outlets", true, given.outlets == chain.outlets},
      SourceFile{"within", "zones", chain.within.has_value(), same_zone(given, chain)},
      SourceFile{"among", "listed sites", chain.among.has_value(), given.among == chain.among}};
  std::vector<std::string> sources;
  for (const auto& [option, things, is_used, is_same] : files) {
    if (request.has(option) && !is_same) {
      return rejection(fmt::format("The result is not for the {} of --{}.", things, option));
    }
    if (is_used) sources.push_back(source_fact(things, option, request));
  }
  Verdict verdict = verify(market.customers.customers(), chain.view(),
                           io::saved_chain_result(result), run_options(request));
  if (!verdict.accepted) return verdict;

  const std::vector<io::Saved> sites = io::saved_chain_sites(result);
  if (result.has("follower") == sites.empty() ||
      (!sites.empty() && sites[0].json().compact() != result["follower"].json().compact())) {
    return rejection("The follower is not the first of the sites.");
  }
  for (const io::Saved& site : sites) {
    if (auto flaw = flaw_in_positions(site, chain, market.plane)) return rejection(*flaw);
  }
  verdict.checked.insert(verdict.checked.begin(), sources.begin(), sources.end());
  return verdict;
}

}  // namespace standoff::questions
