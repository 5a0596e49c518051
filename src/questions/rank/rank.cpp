// `rank`: what each of some sites keeps against its own best reply.

#include <algorithm>

#include "io/geo/dataset.h"
#include "questions/single/single.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

constexpr Option kSites = {"sites", Type::kPoints, "FILE", "The sites to compare"};

Json ranking_json(const Ranking& result, const io::Columns& columns, const io::Dataset& market) {
  Json json = io::market_json(result, market);
  json["min_distance"] = result.min_distance;
  Json& sites = json["sites"] = Json::array();
  for (const RankedSite& site : result.sites) {
    Json& item = sites.push_back(io::site_json(site, market.plane));
    item["rank"] = site.rank;
    item["index"] = site.index;
    item["follower"] = io::site_json(site.follower, market.plane);
    io::add_own_columns(item, columns, site.index);
  }
  return json;
}

void describe_ranking(Answer& answer, const Ranking& result, const io::Columns& columns,
                      const io::Dataset& market) {
  constexpr std::size_t kShown = 20;
  const RankedSite& best = result.sites.front();
  const auto ties = std::ranges::count(result.sites, 1, &RankedSite::rank) - 1;
  answer.headline = fmt::format("Of {}, {} keeps the most: {} of the market{}.",
                                io::counted(std::ssize(result.sites), "site"),
                                row_text("site", columns, best.index), share_text(best.share),
                                ties > 0 ? ", level with " + io::counted(ties, "other") : "");
  answer.facts = {market_fact(result, market),
                  rule_fact(result.min_distance, market.plane),
                  {"Each alone",
                   "each site is taken as the market's only outlet. For outlets that divide a "
                   "market, use shares"}};
  std::vector<TextRow> rows = {{"Rank", "Keeps", "Share", "Site", "Rival's best reply"}};
  for (const RankedSite& site :
       std::span(result.sites).first(std::min(kShown, result.sites.size()))) {
    rows.push_back({std::to_string(site.rank), weight_text(site.weight), share_text(site.share),
                    row_text("site", columns, site.index),
                    site.follower.weight.units == 0 ? "none takes anything"
                                                    : site_text(site.follower, market.plane)});
  }
  answer.details = "\n" + table_lines(rows, "rrrll");
  if (result.sites.size() > kShown) {
    answer.details +=
        fmt::format("  and {}; --json and -o list all\n",
                    io::counted(std::ssize(result.sites) - std::int64_t{kShown}, "more site"));
  }
}

/// A "candidate" for each site, best first, with its rank and its follower.
void add_ranking(std::vector<Feature>& features, const Ranking& result, const io::Columns& columns,
                 const io::Plane& plane) {
  for (const RankedSite& site : result.sites) {
    Json& properties = features.emplace_back(site_feature("candidate", site, plane)).properties;
    properties["rank"] = site.rank;
    properties["index"] = site.index;
    const Json follower = io::position_json({site.follower.x, site.follower.y}, plane);
    for (const std::string key : {"x", "y", "lon", "lat"}) {
      if (const Json* value = follower.find(key)) properties["follower_" + key] = *value;
    }
    properties["follower_weight"] = site.follower.weight;
    io::add_own_columns(properties, columns, site.index);
  }
}

Answer run_rank(Request& request) {
  if (!request.has(kSites)) io::refuse("rank needs the sites to compare. Give --sites FILE.");
  const auto market = request.market();
  const Options options = request.solver_options(*market);
  const io::Layer& sites = request.layer(kSites, *market);
  const Ranking result = request.timed(
      [&] { return rank(market->customers.customers(), io::row_positions(sites), options); });
  // The map shows the best site and its follower. No slack is known for it.
  Result best;
  best.min_distance = result.min_distance;
  static_cast<Site&>(best.leader) = static_cast<const Site&>(result.sites.front());
  best.follower = result.sites.front().follower;
  Answer answer = single_answer(best, market);
  answer.document = ranking_json(result, sites.columns, *market);
  describe_ranking(answer, result, sites.columns, *market);
  add_ranking(answer.features, result, sites.columns, market->plane);
  return answer;
}

Ranking saved_ranking(const Saved& document) {
  Ranking result = {io::saved_totals(document), document["min_distance"].number(), {}, {}};
  for (const Saved& site : document["sites"].items()) {
    result.sites.push_back({io::saved_site(site), site["index"].count(), site["rank"].count(),
                            io::saved_site(site["follower"])});
  }
  return result;
}

Verdict check_ranking(const Saved& result, const io::Dataset& market, const Request& request) {
  const Ranking claimed = saved_ranking(result);
  if (request.has(kSites)) {
    const io::Layer& given = request.layer(kSites, market);
    const auto is_given = [&](const RankedSite& site) {
      return site.index < given.size() && given.position(site.index) == Point{site.x, site.y} &&
             !site.rounded();
    };
    if (given.size() != claimed.sites.size() || !std::ranges::all_of(claimed.sites, is_given)) {
      return rejection("The result is not for the sites of --sites.");
    }
  }
  std::vector<Saved> positions;
  for (const Saved& site : result["sites"].items()) {
    positions.insert(positions.end(), {site, site["follower"]});
  }
  const Verdict verdict = verify(market.customers.customers(), claimed, request.run_options());
  return with_coordinates(with_source(verdict, "sites", kSites, request), positions, market.plane);
}

}  // namespace

extern const Question kRank = {
    .kind = "rank",
    .command = "rank",
    .purpose = "What does each of these sites keep?",
    .examples = "standoff rank towns.csv --sites plots.csv -R 15km -o ranking.csv",
    .options = {kMinDistance, kSites},
    .run = run_rank,
    .overlays = single_overlays,
    .check = check_ranking};

}  // namespace standoff::questions
