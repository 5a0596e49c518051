// A plan to JSON, and the check of a saved one.

#include "io/json/result_json.h"
#include "questions/checks.h"
#include "questions/plan/options.h"
#include "questions/plan/plan.h"

namespace standoff::questions {
namespace {

using namespace plan_option;
using io::Json;
using io::Saved;
using report::Side;

Json side_json(const FoundPlan& plan, Side firm) {
  const PlanSide& side = plan.side(firm);
  Json json =
      Json::object({{"weight", side.weight}, {"share", side.share}, {"sites", Json::array()}});
  for (const PlanSite& site : side.sites) {
    Json& item = json["sites"].push_back(plan.site_json(firm, site));
    if (site.exact) item["exact"] = Json::object({{"x", site.exact->x}, {"y", site.exact->y}});
    const auto [list, k] = plan.listing(firm, site);
    if (list != nullptr && k < list->rows.size())
      list->add_columns(item["columns"] = Json::object(), k);
  }
  if (side.allowed_sites) json["allowed_sites"] = *side.allowed_sites;
  return json;
}

PlanSide saved_side(const Saved& saved, const Setup& setup, Side firm) {
  PlanSide side = {saved["weight"].weight(), saved["share"].number(), {}, {}};
  if (saved.has("allowed_sites")) side.allowed_sites = saved["allowed_sites"].count();
  for (const Saved& item : saved["sites"].items()) {
    PlanSite& site = side.sites.emplace_back();
    if (item.has("x") || !setup.journeys.costs) static_cast<Site&>(site) = io::saved_site(item);
    site.weight = item["weight"].weight();
    site.share = item["share"].number();
    site.from_own = item["from_own"].weight();
    site.from_rivals = item["from_rivals"].weight();
    site.from_unserved = item["from_unserved"].weight();
    if (setup.journeys.costs) site.key = saved_key(item["id"], *setup.journeys.costs);
    const PlaceList* list = setup.list_of(firm);
    if (item.has("fixed") && item["fixed"].flag()) {
      site.fixed = side.sites.size() - 1;
    } else if (list != nullptr && site.key) {
      // Rows that the table lacks may have been skipped, so the id finds it.
      site.listed = std::ranges::find(list->places, site.key, &Place::key) - list->places.begin();
    } else if (list != nullptr) {
      site.listed = item["index"].count();
    }
  }
  return side;
}

PlanResult saved_plan(const Saved& saved, const Setup& setup) {
  PlanResult result;
  static_cast<Totals&>(result) = io::saved_totals(saved);
  result.min_distance = saved["min_distance"].number();
  const std::optional<PlanStatus> status = plan_status_named(saved["status"].text());
  if (!status) saved["status"].refuse_value("optimal, time_limit or gap");
  result.status = *status;
  result.today = saved["today"].weight();
  result.without_plan = saved["without_plan"].weight();
  result.without_plan_exact =
      !saved.has("without_plan_exact") || saved["without_plan_exact"].flag();
  result.before_reply = saved["before_reply"].weight();
  result.guarantee = saved["guarantee"].weight();
  result.bound = saved["bound"].weight();
  result.leader = saved_side(saved["leader"], setup, Side::kLeader);
  result.follower = saved_side(saved["follower"], setup, Side::kFollower);
  if (saved.has("proof")) result.proof = io::saved_proof(saved["proof"]);
  return result;
}

/// A file that `verify` can compare with a part of a result's `setup`.
struct SetupFile {
  Option option;
  std::string_view key;
  std::string_view things;
};
constexpr std::array kSetupFiles = {SetupFile{kAvoid, "avoid", "places to avoid"},
                                    SetupFile{kWithin, "within", "zones"},
                                    SetupFile{kAtSites, "fixed", "fixed sites"},
                                    SetupFile{kRivalSites, "rival_sites", "rival's sites"},
                                    SetupFile{kSites, "sites", "listed sites"},
                                    SetupFile{kRivals, "rivals", "rivals' outlets"},
                                    SetupFile{kOwn, "own", "firm's own outlets"}};

/// Compares the result's `setup` with the files that are given, and says which were.
Verdict with_setup_files(Verdict verdict, const Saved& saved, Request request,
                         const io::Dataset& market, const Journeys& journeys) {
  if (!request.has(kOutlets)) {
    for (const Option& option : {kBrand, kRivalBrand, kBrandColumn})
      request.arguments.erase(std::string(option.name));
  }
  const bool in_one_file =
      request.has(kOutlets) || (saved.has("options") && saved["options"].has(kBrand.name) &&
                                !request.has(kOwn) && !request.has(kRivals));
  const Setup files = Setup::read(request, market, journeys);
  Json given = files.json();
  given["fixed"] = read_fixed(request, market, files).compact_json();
  Json own = saved["setup"].json();
  // Sites of --at follow those of --at-sites.
  std::vector<Json> fixed = own["fixed"].items();
  if (request.has(kAtSites)) fixed.resize(given["fixed"].items().size());
  own["fixed"] = Json::array(fixed);
  for (const auto& [listed, key, things] : kSetupFiles) {
    const Option& option = in_one_file && io::listed(key, "own rivals") ? kOutlets : listed;
    if (request.has(option) && given[key].compact() != own[key].compact()) {
      return rejection(fmt::format("The result is not for the {} of --{}.", things, option.name));
    }
    if (!own[key].items().empty()) verdict = with_source(verdict, things, option, request);
  }
  return verdict;
}

}  // namespace

std::pair<const PlaceList*, std::size_t> FoundPlan::listing(Side firm, const PlanSite& site) const {
  if (site.fixed) return {&fixed, *site.fixed};
  return {site.listed ? setup.list_of(firm) : nullptr, site.listed.value_or(0)};
}

std::optional<Point> FoundPlan::position(Side firm, const PlanSite& site) const {
  const auto [list, k] = listing(firm, site);
  if (list != nullptr) return list->places[k].at;
  return setup.journeys.costs ? std::nullopt : std::optional(Point{site.x, site.y});
}

Json FoundPlan::site_json(Side firm, const PlanSite& site) const {
  const auto [list, k] = listing(firm, site);
  Json json;
  if (list != nullptr) {
    json = list->json(k, market.plane);
  } else if (setup.journeys.costs && site.key) {
    json = Json::object({{"index", *site.key}, {"id", setup.journeys.costs->ids[*site.key]}});
  } else {
    json = io::position_json({site.x, site.y}, market.plane);
  }
  json["weight"] = site.weight;
  json["share"] = site.share;
  json["from_own"] = site.from_own;
  json["from_rivals"] = site.from_rivals;
  json["from_unserved"] = site.from_unserved;
  if (site.fixed) json["fixed"] = true;
  if (site.rounded()) json["rounded"] = true;
  return json;
}

Json plan_json(const FoundPlan& plan) {
  const PlanResult& result = plan.result;
  const Setup& setup = plan.setup;
  Json json = Json::object({{"status", plan_status_name(result.status)}})
                  .extend(io::market_json(result, plan.market));
  json["open"] = plan.openings.open;
  json["rival_opens"] = plan.openings.rival_opens;
  json["min_distance"] = result.min_distance;
  json["spacing"] = setup.spacing;
  if (!setup.avoid_points.empty() || !setup.avoid_polygons.empty())
    json["avoid_distance"] = setup.avoid_distance;
  setup.journeys.add_to(json);
  json["today"] = result.today;
  json["without_plan"] = result.without_plan;
  if (!result.without_plan_exact) json["without_plan_exact"] = false;
  json["before_reply"] = result.before_reply;
  json["guarantee"] = result.guarantee;
  json["bound"] = result.bound;
  json["leader"] = side_json(plan, Side::kLeader);
  json["follower"] = side_json(plan, Side::kFollower);
  if (result.proof) json["proof"] = io::proof_json(*result.proof);
  (json["setup"] = setup.json())["fixed"] = plan.fixed.compact_json();
  return json;
}

Verdict check_plan(const Saved& result, const io::Dataset& market, const Request& request) {
  const Request reading = with_saved_options(request, result);
  const Setup setup = Setup::recall(result, Journeys::recall(result, reading, market));
  const PlaceList fixed = PlaceList::recall(result["setup"]["fixed"], setup.journeys);
  const Openings openings = {static_cast<int>(result["open"].count()),
                             static_cast<int>(result["rival_opens"].count()), fixed.places};
  std::vector<Saved> sites;
  for (const char* firm : {"leader", "follower"}) {
    for (const Saved& site : result[firm]["sites"].items()) sites.push_back(site);
  }
  const Verdict verdict = verify(market.customers.customers(), setup.problem(market.plane),
                                 openings, saved_plan(result, setup), request.run_options());
  return with_setup_files(with_coordinates(verdict, sites, market.plane), result, reading, market,
                          setup.journeys);
}

}  // namespace standoff::questions
