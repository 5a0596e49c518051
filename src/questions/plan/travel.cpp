#include "questions/plan/travel.h"

#include "io/json/result_json.h"
#include "io/number.h"
#include "questions/plan/options.h"
#include "report/summary.h"

namespace standoff::questions {
namespace {

using namespace plan_option;

constexpr std::array kReadingOptions = {kBrand,       kRivalBrand, kBrandColumn,
                                        kCostColumns, kId,         kSiteId};

std::shared_ptr<const CostFile> kept_costs(const Request& request, const io::Dataset& market) {
  const std::string key =
      fmt::format("{} {} {} {}", fmt::ptr(&market), io::quoted(request.value(kId.name)),
                  io::quoted(request.value(kCostColumns.name)), request.value(kCosts.name));
  return request.workspace->keep_latest("costs", key,
                                        [&] { return read_costs(request, market.customers); });
}

}  // namespace

Journeys Journeys::read(const Request& request, const io::Dataset& market) {
  Journeys journeys;
  journeys.roads = RoadTravel::read(request, market);
  if (journeys.roads) {
    journeys.limit = journeys.roads->travel().limit;
  } else if (request.has(kCosts)) {
    journeys.limit = request.number(kMaxTravel, "a bare number in the units of --costs");
    journeys.costs = kept_costs(request, market);
  } else {
    journeys.limit = request.distance(kMaxTravel, market.plane);
  }
  for (const Option& option : {kCostColumns, kId}) {
    if (journeys.costs || !request.has(option)) continue;
    io::refuse("--{} is about a table of costs. Name one with --costs, or leave it out.",
               option.name);
  }
  return journeys;
}

Journeys Journeys::recall(const io::Saved& result, const Request& request,
                          const io::Dataset& market) {
  for (const Option& file : {kCosts, kRoads}) {
    if (!request.has(file) || result.has(file.name)) continue;
    io::refuse("{}: it was found without --{}. Leave that out.", result.source(), file.name);
  }
  Journeys journeys;
  if (result.has("max_travel")) journeys.limit = result["max_travel"].number();
  if (result.has("roads")) journeys.roads = RoadTravel::recall(result, request, market);
  if (result.has("costs"))
    journeys.costs = std::make_shared<CostFile>(read_costs(request, market.customers));
  return journeys;
}

Travel Journeys::travel() const {
  Travel view = roads ? roads->travel() : Travel();
  if (costs) view.table = costs->table();
  view.limit = limit;
  return view;
}

void Journeys::add_to(io::Json& document) const {
  if (limit) document["max_travel"] = *limit;
  if (roads) document["roads"] = roads->json();
  if (costs)
    document["costs"] =
        io::Json::object({{"places", costs->ids.size()}, {"pairs", costs->costs.size()}});
}

report::Fact Journeys::fact(const io::Plane& plane) const {
  if (roads) return {"Travel", roads->description(), true};
  const std::string way =
      costs ? "customers travel by the table of costs" : "customers travel in straight lines";
  if (!limit) return {"Travel", way + ", however far", true};
  return {"Travel",
          way + ", up to " +
              (costs ? io::grouped(io::shortest(*limit))
                     : report::distance_text(*limit, plane, report::kAllDigits)),
          true};
}

std::string Journeys::cost_text(double cost, const io::Plane& plane) const {
  return roads   ? roads->cost_text(cost)
         : costs ? report::significant(cost, 4)
                 : report::distance_text(cost, plane, 3, limit.value_or(io::Box::kFar));
}

std::vector<Option> market_options() {
  std::vector<Option> options = {kOwn,         kRivals,      kOutlets,   kBrand,
                                 kRivalBrand,  kBrandColumn, kMaxTravel, kCosts,
                                 kCostColumns, kId,          kSiteId};
  options.insert(options.end(), kRoadOptions.begin(), kRoadOptions.end());
  return options;
}

void add_reading_options(io::Json& document, const Request& request) {
  for (const Option& option : kReadingOptions) {
    for (const std::string& value : request.values(option.name)) {
      document["options"][option.name].push_back(value);
    }
  }
}

Request with_saved_options(Request request, const io::Saved& result) {
  if (io::saved_input(result, {}).skip_invalid) request.arguments["skip-invalid"] = {};
  for (const Option& option : kReadingOptions) {
    if (!result.has("options") || !result["options"].has(option.name)) continue;
    for (const io::Saved& value : result["options"][option.name].items()) {
      request.arguments[std::string(option.name)].push_back(value.text());
    }
  }
  return request;
}

}  // namespace standoff::questions
