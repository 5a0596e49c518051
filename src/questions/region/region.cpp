// `region`: all the best sites, or all that keep a share.

#include <algorithm>
#include <cmath>

#include "io/geo/paths.h"
#include "io/number.h"
#include "questions/region/json.h"
#include "questions/single/single.h"

namespace standoff::questions {
namespace {

using namespace report;
using io::Json;
using io::Saved;

/// A centre or a corner, which is not for typing back in, to a millionth of the market's size.
std::string rough_position_text(Point at, const io::Dataset& market) {
  if (market.plane.reprojected()) return position_text(io::to_millimetre(at), market.plane);
  const double size = market.bounds.size();
  const int decimals = size > 0 ? 6 - static_cast<int>(std::floor(std::log10(size))) : 15;
  if (decimals >= 0 && decimals < 15) {
    at = {io::round_to(at.x, decimals) + 0.0, io::round_to(at.y, decimals) + 0.0};
  }
  return position_text(at, market.plane);
}

std::string extent_text(const Region& region, const io::Plane& plane) {
  if (region.shape == Region::Shape::kPoint) return "a single point";
  if (region.shape == Region::Shape::kArea) return "an area of " + area_text(region.area, plane);
  const auto& [from, to, arc] = region.boundary.front();
  return "a segment of length " + distance_text(std::hypot(to.x - from.x, to.y - from.y), plane);
}

std::vector<Fact> region_facts(const Region& region, const io::Dataset& market) {
  std::vector<Fact> facts = {
      {"Region", fmt::format("keeps at least {}: {}", amount_text(region.weight, region.share),
                             extent_text(region, market.plane))},
      {"Centre", rough_position_text(region.centre, market)}};
  if (region.shape == Region::Shape::kSegment) {
    facts.push_back({"Ends", rough_position_text(region.boundary.front().from, market) + " and " +
                                 rough_position_text(region.boundary.front().to, market)});
  } else if (region.shape == Region::Shape::kArea) {
    const auto arcs = std::ranges::count_if(region.boundary,
                                            [](const Edge& edge) { return edge.arc.has_value(); });
    const auto segments = std::ssize(region.boundary) - arcs;
    facts.push_back({"Boundary", (segments > 0 ? io::counted(segments, "segment") : "") +
                                     (segments > 0 && arcs > 0 ? " and " : "") +
                                     (arcs > 0 ? io::counted(arcs, "arc") : "")});
  }
  return facts;
}

constexpr Option kRegionShares = {
    .name = "share",
    .type = Type::kShare,
    .value = "S",
    .help = "The sites that keep at least this much, such as 0.45 or 45%. May repeat",
    .repeats = true};

Answer run_region(Request& request) {
  const auto market = request.market();
  const io::Plane& plane = market->plane;
  const Options options = request.solver_options(*market);
  const RegionResult result = request.timed([&] {
    RegionResult found =
        region(market->customers.customers(), request.shares(kRegionShares), options);
    move_to_millimetre(found, *market, options, request.notify);
    return found;
  });
  Answer answer = single_answer(result, market);
  answer.document["regions"] = regions_json(result.regions, plane);
  const Region& first = result.regions.front();
  answer.headline =
      fmt::format(fmt::runtime(first.weight == result.leader.weight
                                   ? "The best sites keep {} of the market, and form {}."
                                   : "The sites that keep at least {} of the market form {}."),
                  share_text(first.share), extent_text(first, plane));
  answer.facts = {market_fact(result, *market),
                  rule_fact(result.min_distance, plane),
                  {"A best site", site_text(result.leader, plane) + " keeps " +
                                      amount_text(result.leader.weight, result.leader.share)}};
  for (const Region& region : result.regions) {
    answer.details += "\n" + fact_lines(region_facts(region, *market));
  }
  add_regions(answer.features, result.regions, plane);
  return answer;
}

Verdict check_regions(const Saved& result, const io::Dataset& market, const Request& request) {
  const RegionResult claimed = saved_regions(result);
  if (!claimed.proof) return missing_proof();
  std::vector<Saved> positions = {result["leader"], result["follower"]};
  add_positions(positions, result["regions"]);
  return with_coordinates(verify(market.customers.customers(), claimed, request.run_options()),
                          positions, market.plane);
}

}  // namespace

void add_regions(std::vector<Feature>& features, std::span<const Region> regions,
                 const io::Plane& plane) {
  std::vector<const Region*> nested;
  for (const Region& region : regions) nested.push_back(&region);
  std::ranges::stable_sort(nested, {}, [](const Region* region) { return region->weight.units; });
  for (const Region* region : nested) {
    features.push_back({"region", io::through(outline(*region)),
                        Json::object({{"weight", region->weight},
                                      {"share", region->share},
                                      {"shape", shape_name(region->shape)},
                                      {"area", region->area}})});
  }
  for (const Region* region : nested) {
    Feature& centre =
        features.emplace_back(Feature{"region_centre", io::Shape::point(region->centre),
                                      io::position_json(region->centre, plane)});
    centre.properties["region_share"] = region->share;
  }
}

extern const Question kRegion = {
    .kind = "region",
    .command = "region",
    .purpose = "Where are all the best sites, or all that keep a share?",
    .examples =
        "standoff region towns.csv -R 15km -o region.geojson\n"
        "standoff region towns.csv -R 15km --share 40% --share 42%",
    .options = {kMinDistance, kRegionShares},
    .run = run_region,
    .overlays = single_overlays,
    .check = check_regions};

}  // namespace standoff::questions
