// A plan on a map and in tables.

#include "report/features.h"
#include "questions/plan/catchments.h"
#include "questions/plan/plan.h"

namespace standoff::questions {
namespace {

using namespace report;

/// The roles and the words of one firm.
struct Firm {
  Side side;
  std::string_view outlet, street, site, site_street, catchment;
  std::string_view outlet_noun, site_noun;
};
constexpr std::array kFirms = {
    Firm{Side::kLeader, "own_outlet", "own_street", "new_site", "new_street", "new_catchment",
         "your outlet", "your new site"},
    Firm{Side::kFollower, "rival_outlet", "rival_street", "rival_new_site", "rival_new_street",
         "rival_new_catchment", "rival's outlet", "rival's new site"}};

io::Shape shape_at(const std::optional<Point>& at) {
  return at ? io::Shape::point(*at) : io::Shape();
}

/// A table would make a rival site's weight, which is only what it takes from you, seem the sum of
/// its `from_own` and the like. So it gets a name of its own, and they are left out.
io::Json with_weight_taken(const io::Json& site) {
  io::Json kept = io::Json::object();
  for (std::size_t i = 0; i < site.keys().size(); ++i) {
    const std::string& key = site.keys()[i];
    if (key != "share" && !key.starts_with("from_"))
      kept.append(key == "weight" ? "takes" : key, site.items()[i]);
  }
  return kept;
}

void add_new_sites(Answer& answer, OpenOutlets& open, const FoundPlan& plan, const Firm& firm) {
  int number = 0;
  for (const PlanSite& site : plan.side(firm.side).sites) {
    const std::optional<Point> at = plan.position(firm.side, site);
    io::Json properties =
        io::Json::object({{"number", ++number}}).extend(plan.site_json(firm.side, site));
    if (firm.side == Side::kFollower) properties = with_weight_taken(properties);
    if (const auto [list, k] = plan.listing(firm.side, site); list != nullptr)
      list->add_columns(properties, k);
    answer.features.push_back({std::string(firm.site), shape_at(at), std::move(properties)});
    answer.outlets.push_back({firm.side, fmt::format("{} {}", firm.site_noun, number)});
    open.positions.push_back(at.value_or(Point()));
    open.street_roles.push_back(firm.site_street);
  }
}

/// A row of a file as a feature. Its longitude and latitude are its shape's, and would be slow to
/// print for thousands of rows.
Feature listed_feature(std::string_view role, const PlaceList& list, std::size_t k) {
  Feature feature = {std::string(role), shape_at(list.places[k].at), list.json(k, {})};
  list.add_columns(feature.properties, k);
  return feature;
}

void add_allowed_ground(Answer& answer, const Setup& setup) {
  for (const auto* list : {&setup.sites, &setup.rival_sites}) {
    for (std::size_t k = 0; *list && k < (*list)->size(); ++k) {
      answer.features.push_back(
          listed_feature(list == &setup.sites ? "listed_site" : "rival_listed_site", **list, k));
    }
  }
  for (std::size_t k = 0; setup.within && k < setup.within->size(); ++k) {
    answer.features.push_back({"zone", {io::ShapeKind::kPolygon, {(*setup.within)[k].rings}}});
  }
  for (const Point at : setup.avoid_points)
    answer.features.push_back({"avoid", io::Shape::point(at)});
  for (const Polygon& area : setup.avoid_polygons)
    answer.features.push_back({"avoid", {io::ShapeKind::kPolygon, {area.rings}}});
}

}  // namespace

void draw_plan(Answer& answer, const FoundPlan& plan) {
  const Setup& setup = plan.setup;
  const std::array existing = {&setup.outlets.own, &setup.outlets.rivals};
  OpenOutlets open;
  for (std::size_t f = 0; f < kFirms.size(); ++f) {
    for (std::size_t k = 0; k < existing[f]->size(); ++k) {
      answer.outlets.push_back({kFirms[f].side, existing[f]->text(kFirms[f].outlet_noun, k)});
      open.positions.push_back(existing[f]->places[k].at.value_or(Point()));
      open.street_roles.push_back(kFirms[f].street);
    }
  }
  const std::size_t first_new = answer.outlets.size();
  for (const Firm& firm : kFirms) add_new_sites(answer, open, plan, firm);
  for (std::size_t k = first_new;
       !setup.journeys.costs && !setup.journeys.roads && k < answer.outlets.size(); ++k) {
    io::Shape ground = catchment(open.positions, k, setup.journeys.limit, plan.market.bounds);
    if (ground.empty()) continue;
    answer.features.push_back(
        {std::string(kFirms[static_cast<std::size_t>(answer.outlets[k].side)].catchment),
         std::move(ground), io::Json::object({{"site", answer.outlets[k].name}})});
  }
  for (std::size_t f = 0; f < kFirms.size(); ++f) {
    for (std::size_t k = 0; k < existing[f]->size(); ++k)
      answer.features.push_back(listed_feature(kFirms[f].outlet, *existing[f], k));
  }
  add_allowed_ground(answer, setup);

  std::array<double, 3> weights{};
  for (std::size_t row = 0; row < plan.result.outlet_after.size(); ++row) {
    const std::int32_t outlet = plan.result.outlet_after[row];
    weights[static_cast<std::size_t>(outlet == kUnserved ? Side::kNobody
                                                         : answer.outlets[outlet].side)] +=
        plan.market.customers.weight(row);
  }
  answer.parties = {
      Party{"You", "you", "Your customers", plan.result.leader.share},
      Party{"Rivals", "a rival", "The rivals' customers",
            weights[1] / (weights[0] + weights[1] + weights[2])},
      Party{"", "no outlet",
            setup.journeys.limit || weights[2] > 0 ? "Customers with no outlet in reach" : ""}};
  set_customer_outlets(answer, plan.result.outlet_after);
  answer.overlays = ground_overlays(std::move(open), first_new, setup.journeys);
}

}  // namespace standoff::questions
