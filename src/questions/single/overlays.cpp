// What a map of one leader and one follower shows beyond the result itself.

#include <numbers>

#include "io/geo/paths.h"
#include "questions/single/single.h"
#include "report/map/dots.h"
#include "report/map/geometry.h"

namespace standoff::questions {
namespace {

using namespace report;

Feature sector(std::string role, Point apex, const io::Json& range, double radius) {
  const double from = range.items().at(0).to_double().value_or(0);
  const double to = range.items().at(1).to_double().value_or(0);
  const int steps = 1 + static_cast<int>((to - from) / 3);
  io::Path ring;
  if (to - from < 360) ring.push_back(apex);
  for (int i = 0; i <= steps; ++i) {
    const double angle = (from + (to - from) * i / steps) * std::numbers::pi / 180;
    ring.push_back({apex.x + radius * std::cos(angle), apex.y + radius * std::sin(angle)});
  }
  return {std::move(role), io::through(ring),
          io::Json::object({{"Angles", range_text({from, to})}})};
}

std::vector<Feature> best_sites(const Answer& answer, Options run) {
  run.min_distance = number_at(answer.document, "min_distance").value_or(0);
  const Customers customers = answer.market->customers.customers();
  const RegionResult best = region(customers, {}, run);
  const Region& optimal = best.regions.front();

  std::vector<Feature> found;
  bool has_optimal = false;
  bool has_wider = false;
  for (const Feature& feature : answer.features) {
    if (feature.role != "region") continue;
    (weight_of(feature.properties) == optimal.weight ? has_optimal : has_wider) = true;
  }
  for (const Contour& contour :
       has_wider ? std::vector<Contour>() : contours(customers, best, run)) {
    Feature line = {"contour", io::through(contour.ring),
                    io::Json::object({{"share", contour.share}})};
    if (contour.estimated) line.properties["Outline"] = "estimated";
    // Among few customers, a lower share may need the same weight as the best.
    const bool is_wider =
        map::extent(line.shape).size() > map::extent(io::through(outline(optimal))).size();
    if (line.shape.kind == io::ShapeKind::kPolygon && is_wider) found.push_back(std::move(line));
  }
  if (!has_optimal) {
    found.push_back(
        {"optimal_region", io::through(outline(optimal)),
         io::Json::object(
             {{"weight", optimal.weight}, {"share", optimal.share}, {"area", optimal.area}})});
  }
  if (weight_of(answer.find("leader")->properties) != optimal.weight &&
      answer.find("free_leader") == nullptr) {
    found.push_back(site_feature("free_leader", best.leader, answer.market->plane));
  }
  return found;
}

}  // namespace

std::vector<Feature> single_overlays(const Answer& answer, bool quick, const Options& run) {
  constexpr std::size_t kMostRanges = 100;
  const io::Json& document = answer.document;
  const Point leader = map::extent(answer.find("leader")->shape).low;
  const double across = map::core_bounds(*answer.market).size();
  std::vector<Feature> found;
  const double min_distance = number_at(document, "min_distance").value_or(0);
  if (const io::Json* wedge = document.find("wedge"); wedge && !wedge->items().empty()) {
    const double reach = map::distance(leader, answer.market->bounds.centre()) + 1.5 * across;
    found.push_back(sector("wedge", leader, *wedge, reach));
  }
  if (const io::Json* ranges = document.find("best_angles")) {
    for (std::size_t i = 0; i < std::min(kMostRanges, ranges->items().size()); ++i) {
      found.push_back(sector("best_angles", leader, ranges->items()[i],
                             std::max(1.25 * min_distance, across / 7)));
    }
  }
  if (const double radius = number_at(document, "yolk_radius").value_or(0); radius > 0) {
    found.push_back({"yolk", circle(leader, radius), io::Json::object({{"radius", radius}})});
  }
  if (!quick) std::ranges::move(best_sites(answer, run), std::back_inserter(found));
  return found;
}

}  // namespace standoff::questions
