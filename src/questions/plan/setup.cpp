#include "questions/plan/setup.h"

#include <algorithm>

#include "io/json/result_json.h"
#include "questions/plan/options.h"

namespace standoff::questions {
namespace {

using namespace plan_option;

void add_shapes(const io::Layer& layer, std::vector<Point>& points,
                std::vector<Polygon>& polygons) {
  for (const io::Shape& shape : layer.shapes) {
    for (const std::vector<io::Path>& part : shape.parts) {
      if (shape.kind == io::ShapeKind::kLine) {
        io::refuse(
            "{}: it holds lines, but --avoid takes points and polygons. Buffer the lines first.",
            layer.source);
      }
      shape.kind == io::ShapeKind::kPoint ? points.push_back(part[0][0])
                                          : polygons.push_back({part});
    }
  }
}

}  // namespace

Setup Setup::read(const Request& request, const io::Dataset& market, Journeys journeys) {
  Setup setup;
  setup.outlets = read_outlets(request, market, journeys);
  setup.sites = read_places(kSites, request, market, journeys);
  setup.rival_anywhere = request.value(kRivalSites.name) == kRivalSites.choices;
  if (!setup.rival_anywhere)
    setup.rival_sites = read_places(kRivalSites, request, market, journeys);
  if (request.has(kWithin))
    add_shapes(request.layer(kWithin, market), setup.avoid_points, setup.within.emplace());
  if (request.has(kAvoid))
    add_shapes(request.layer(kAvoid, market), setup.avoid_points, setup.avoid_polygons);
  setup.avoid_distance = request.distance(kAvoidDistance, market.plane).value_or(0);
  setup.spacing = request.distance(kSpacing, market.plane).value_or(0);
  setup.journeys = std::move(journeys);
  return setup;
}

Setup Setup::recall(const io::Saved& result, Journeys journeys) {
  const io::Saved saved = result["setup"];
  Setup setup;
  setup.outlets = {PlaceList::recall(saved["own"], journeys),
                   PlaceList::recall(saved["rivals"], journeys)};
  if (saved.has("sites")) setup.sites = PlaceList::recall(saved["sites"], journeys);
  if (saved.has("rival_sites"))
    setup.rival_sites = PlaceList::recall(saved["rival_sites"], journeys);
  setup.rival_anywhere = saved.has("rival_anywhere") && saved["rival_anywhere"].flag();
  if (saved.has("within")) setup.within = io::saved_polygons(saved["within"]);
  if (saved.has("avoid")) {
    setup.avoid_points = io::saved_points(saved["avoid"]["points"]);
    setup.avoid_polygons = io::saved_polygons(saved["avoid"]["polygons"]);
    setup.avoid_distance = result["avoid_distance"].number();
  }
  setup.spacing = result["spacing"].number();
  setup.journeys = std::move(journeys);
  return setup;
}

PlanProblem Setup::problem(const io::Plane& plane) const {
  PlanProblem view = {.own = outlets.own.places,
                      .rivals = outlets.rivals.places,
                      .rival_anywhere = rival_anywhere,
                      .avoid_points = avoid_points,
                      .avoid_polygons = avoid_polygons,
                      .avoid_distance = avoid_distance,
                      .spacing = spacing,
                      .travel = journeys.travel()};
  if (sites) view.sites = sites->places;
  if (rival_sites) view.rival_sites = rival_sites->places;
  if (within) view.within = *within;
  // Only from a whole millimetre does a printed longitude and latitude lead back to its site.
  if (plane.reprojected()) view.site_decimals = 3;
  return view;
}

const PlaceList* Setup::list_of(report::Side firm) const {
  if (firm == report::Side::kFollower && (rival_sites || rival_anywhere)) {
    return rival_sites ? &*rival_sites : nullptr;
  }
  return sites ? &*sites : nullptr;
}

io::Json Setup::json() const {
  io::Json object = io::Json::object(
      {{"own", outlets.own.compact_json()}, {"rivals", outlets.rivals.compact_json()}});
  if (sites) object["sites"] = sites->compact_json();
  if (rival_sites) object["rival_sites"] = rival_sites->compact_json();
  if (rival_anywhere) object["rival_anywhere"] = true;
  if (within) object["within"] = io::polygons_json(*within);
  if (!avoid_points.empty() || !avoid_polygons.empty()) {
    object["avoid"] = io::Json::object({{"points", io::points_json(avoid_points)},
                                        {"polygons", io::polygons_json(avoid_polygons)}});
  }
  return object;
}

PlaceList read_fixed(const Request& request, const io::Dataset& market, const Setup& setup) {
  PlaceList fixed = read_places(kAtSites, request, market, setup.journeys).value_or(PlaceList());
  for (const Point at : request.positions(kAt, market)) {
    Place& place = fixed.places.emplace_back(Place{at});
    if (!setup.journeys.costs) continue;
    for (std::size_t k = 0; setup.sites && k < setup.sites->size() && !place.key; ++k) {
      if (setup.sites->places[k].at == at) place.key = setup.sites->places[k].key;
    }
    if (!place.key) {
      io::refuse(
          "--at {} is the position of no listed site, so --costs has no costs for it. List the ids "
          "of your sites in a file, and give --at-sites FILE.",
          io::quoted(request.values(kAt.name)[fixed.size() - fixed.rows.size() - 1]));
    }
    fixed.ids.push_back(setup.journeys.costs->ids[*place.key]);
  }
  return fixed;
}

void require_positions(const Setup& setup, const PlaceList& fixed, double min_distance) {
  const std::string_view rule = min_distance > 0    ? "-R"
                                : setup.spacing > 0 ? "--spacing"
                                : setup.within      ? "--within"
                                : !setup.avoid_points.empty() || !setup.avoid_polygons.empty()
                                    ? "--avoid"
                                    : "";
  if (!setup.journeys.costs || rule.empty()) return;
  for (const PlaceList* list :
       {setup.list_of(report::Side::kLeader), setup.list_of(report::Side::kFollower),
        &setup.outlets.own, &setup.outlets.rivals, &fixed}) {
    if (list == nullptr) {
      io::refuse(
          "{} needs the sites' positions, which --costs does not have. List the sites with --sites "
          "FILE.",
          rule);
    }
    if (std::ranges::all_of(list->places, [](const Place& place) { return place.at.has_value(); }))
      continue;
    io::refuse(
        "{}: {} needs its positions in the market's plane. Give this file positions, and the "
        "customers too if those are longitudes and latitudes.",
        list->layer->source, rule);
  }
}

}  // namespace standoff::questions
