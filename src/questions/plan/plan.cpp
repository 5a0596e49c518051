// `plan`: where to open several outlets in a market that has some, when the rival then opens too.

#include "questions/plan/plan.h"

#include <cmath>

#include "questions/plan/options.h"
#include "report/summary.h"

namespace standoff::questions {
namespace {

using namespace plan_option;

/// What a workspace keeps for as long as only the openings change.
struct Prepared {
  Setup setup;
  /// Made on first use, so that its time counts as solving.
  mutable std::optional<Planner> planner{};
};

std::shared_ptr<const Prepared> prepared(const Request& request, const io::Dataset& market) {
  std::string key = fmt::format("{}", fmt::ptr(&market));
  for (const auto& [name, values] : request.arguments) {
    if (io::listed(name, "open rival-opens at at-crs at-sites time-limit threads stats")) continue;
    key += '\0' + name;
    for (const std::string& value : values) key += '\n' + value;
  }
  return request.workspace->keep_latest("plan", key, [&] {
    return Prepared{Setup::read(request, market, Journeys::read(request, market))};
  });
}

void refuse_half_rules(const Request& request) {
  if (request.has(kOutlets) && !request.has(kBrand)) {
    io::refuse(
        "--outlets needs your brand. Name it with --brand NAME, or give the file as --rivals or "
        "--own.");
  }
  if (request.has(kAvoid) != request.has(kAvoidDistance)) {
    io::refuse(
        "--avoid and --avoid-distance go together. Give both; a distance of 0 only keeps sites out "
        "of polygons.");
  }
  if (request.has(kAtCrs) && !request.has(kAt))
    io::refuse("--at-crs is the system of --at. Give that, or leave it out.");
}

BrokenSite broken_site(const BrokenRule& broken, const Request& request, const Setup& setup,
                       const PlaceList& fixed, const io::Plane& plane) {
  const std::size_t k = broken.site;
  const std::string site =
      k < fixed.rows.size() ? fixed.text("site", k) + " of --at-sites"
                            : "--at " + io::quoted(request.values(kAt.name)[k - fixed.rows.size()]);
  const auto too_near = [&](const std::string& other, const Option& rule) -> BrokenSite {
    const double least = request.distance(rule, plane).value_or(0);
    const std::string why =
        least == 0 ? fmt::format("lies inside {}.", other)
                   : fmt::format("is less than {} from {}.",
                                 report::distance_text(least, plane, report::kAllDigits), other);
    return {fmt::format("{} {} That breaks the rule of {}. Move the site, or ease the rule.", site,
                        why, flag_of(rule)),
            k, why};
  };
  switch (broken.rule) {
    case Rule::kMinDistance:
      return too_near(setup.outlets.rivals.text("the rival's outlet", broken.other), kMinDistance);
    case Rule::kSpacing:
      return too_near(setup.outlets.own.text("your outlet", broken.other), kSpacing);
    case Rule::kSpacingOfFixed:
      return too_near(fixed.text("your new site", broken.other), kSpacing);
    case Rule::kAvoidPoint:
      return too_near(fmt::format("point {} of those to avoid", broken.other + 1), kAvoidDistance);
    case Rule::kAvoidPolygon:
      return too_near(fmt::format("polygon {} of those to avoid", broken.other + 1),
                      kAvoidDistance);
    case Rule::kWithin:
      break;
  }
  return {site + " lies outside the polygons of --within. Move it inside.", k,
          "lies outside the allowed zone."};
}

PlanSearch search_of(const Request& request) {
  PlanSearch search = {.stop = request.stop};
  search.time_limit = request.number(kTimeLimit, "a number of seconds").value_or(search.time_limit);
  if (!request.progress) return search;
  search.progress = [&request](const PlanProgress& best) {
    const std::string stage =
        fmt::format("best plan so far {}, bound {}", report::weight_text(best.guarantee),
                    report::weight_text(best.bound));
    request.progress({stage, std::nullopt});
  };
  return search;
}

void warn_of_roads(const FoundPlan& plan, const Request& request) {
  if (!plan.setup.journeys.roads) return;
  std::vector<Point> open;
  for (const PlaceList* list : {&plan.setup.outlets.own, &plan.setup.outlets.rivals}) {
    for (const Place& place : list->places) open.push_back(place.at.value());
  }
  for (const PlanSide* side : {&plan.result.leader, &plan.result.follower}) {
    for (const PlanSite& site : side->sites) open.push_back({site.x, site.y});
  }
  plan.setup.journeys.roads->warn(request, plan.market, open);
}

Answer run_plan(Request& request) {
  refuse_half_rules(request);
  const PlanSearch search = search_of(request);
  const auto market = request.market();
  const Options options = request.solver_options(*market);
  const auto kept = prepared(request, *market);
  const Setup& setup = kept->setup;
  const PlaceList fixed = read_fixed(request, *market, setup);
  const int given = static_cast<int>(fixed.size());
  const Openings openings = {request.whole(kOpen).value_or(given > 0 ? given : 1),
                             request.whole(kRivalOpens).value_or(1), fixed.places};
  if (openings.open < given) {
    io::refuse("--open {} is fewer than the {} given. Open more, or leave it out.", openings.open,
               io::counted(given, "site"));
  }
  require_positions(setup, fixed, options.min_distance);
  const PlanResult result = request.timed([&] {
    if (!kept->planner)
      kept->planner.emplace(market->customers.customers(), setup.problem(market->plane), options);
    try {
      return kept->planner->plan(openings, options, search);
    } catch (const BrokenRule& broken) {
      throw broken_site(broken, request, setup, fixed, market->plane);
    }
  });
  const FoundPlan plan = {*market, setup, fixed, openings, result};
  warn_of_roads(plan, request);
  Answer answer;
  answer.document = plan_json(plan);
  add_reading_options(answer.document, request);
  answer.market = market;
  describe_plan(answer, plan);
  draw_plan(answer, plan);
  return answer;
}

std::vector<Option> plan_options() {
  Option between_firms = kMinDistance;
  between_firms.help =
      "A new site keeps this far from the other firm's outlets, such as 250m. Default 0";
  std::vector<Option> options = {kOpen,  kRivalOpens,    kSites,        kRivalSites, kAt,
                                 kAtCrs, kAtSites,       between_firms, kSpacing,    kWithin,
                                 kAvoid, kAvoidDistance, kTimeLimit};
  std::ranges::copy(market_options(), std::back_inserter(options));
  return options;
}

}  // namespace

extern const Question kPlan = {
    .kind = "plan",
    .command = "plan",
    .purpose = "Where do I open several outlets, when the rival then opens too?",
    .examples =
        "standoff plan towns.csv --outlets shops.csv --brand CVS --sites plots.csv --open 3 "
        "--rival-opens 3\n"
        "standoff plan towns.csv --own ours.csv --rivals theirs.csv -R 250m --max-travel 2km -o "
        "plan.html\n"
        "standoff plan tracts.csv --costs times.csv --open 4 --rival-opens 0 --max-travel 15",
    .options = plan_options(),
    .run = run_plan,
    .check = check_plan,
    .format = 2};

}  // namespace standoff::questions
