#include "questions/plan/catchments.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "market/work.h"
#include "report/features.h"

namespace standoff::questions {
namespace {

/// Gives each feature the first shade that no earlier one of its role has, among those that it
/// meets. Those that meet the most choose first, which keeps the shades few.
void shade_neighbours(std::vector<report::Feature>& streets) {
  std::map<std::pair<double, double>, std::size_t> ends;
  std::vector<std::set<std::size_t>> neighbours(streets.size());
  for (std::size_t i = 0; i < streets.size(); ++i) {
    io::for_each_path(streets[i].shape, [&](const io::Path& line) {
      for (const Point end : {line.front(), line.back()}) {
        const std::size_t other = ends.try_emplace({end.x, end.y}, i).first->second;
        if (other == i || streets[other].role != streets[i].role) continue;
        neighbours[i].insert(other);
        neighbours[other].insert(i);
      }
    });
  }
  std::vector<std::size_t> order(streets.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](auto i) { return neighbours[i].size(); });
  std::vector<std::set<std::size_t>> taken(streets.size());
  for (const std::size_t i : order) {
    while (taken[i].contains(streets[i].shade)) ++streets[i].shade;
    for (const std::size_t other : neighbours[i]) taken[other].insert(streets[i].shade);
  }
}

}  // namespace

report::Overlays ground_overlays(OpenOutlets outlets, std::size_t existing, Journeys journeys) {
  return [outlets = std::move(outlets), existing, journeys = std::move(journeys)](
             const report::Answer& answer, bool quick, const Options& run) {
    std::vector<report::Feature> found;
    if (quick || journeys.costs) return found;
    if (journeys.roads) {
      found = journeys.roads->streets(outlets.positions, run);
      for (report::Feature& street : found) {
        const std::optional<double> outlet = io::number_at(street.properties, "outlet");
        if (!outlet) continue;
        street.role = outlets.street_roles[static_cast<std::size_t>(*outlet)];
        street.properties["Won by"] = answer.outlets[static_cast<std::size_t>(*outlet)].name;
      }
      shade_neighbours(found);
      return found;
    }
    const Work work(run);
    for (std::size_t k = 0; k < existing; ++k) {
      work.report("drawing");
      found.push_back(
          {"catchment",
           report::catchment(outlets.positions, k, journeys.limit, answer.market->bounds),
           io::Json::object({{"Of", answer.outlets[k].name}})});
    }
    return found;
  };
}

void set_customer_outlets(report::Answer& answer, std::vector<std::int32_t> used) {
  std::ranges::replace(used, kUnserved, static_cast<std::int32_t>(answer.outlets.size()));
  answer.outlets.emplace_back();
  answer.customer_outlets = [used = std::move(used)] {
    return std::vector<std::uint32_t>(used.begin(), used.end());
  };
}

}  // namespace standoff::questions
