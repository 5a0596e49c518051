#include "standoff/roads.h"

#include <algorithm>

#include "travel/roads/router.h"

namespace standoff {
namespace {

using roads::Heading;
using roads::Label;
using roads::WholeCost;

std::shared_ptr<const roads::Router> walked_both_ways(StreetMap footways) {
  for (Street& street : footways.streets) street.one_way = false;
  return std::make_shared<roads::Router>(footways, Metric::kDistance);
}

/// Divides one edge among the outlets. Between two neighbouring stops, which are its ends and the
/// outlets on it, every trip goes by way of one or the other.
void divide_edge(const roads::Network& network, std::uint32_t index,
                 const roads::NearestOutlet& nearest, WholeCost limit,
                 std::vector<StreetCatchment>& catchments) {
  const roads::Edge& edge = network.edges()[index];
  std::vector<WholeCost> stops = {0, network.cost(edge)};
  for (const std::uint32_t outlet : nearest.outlets().on_edge(index)) {
    stops.push_back(nearest.outlets().places()[outlet].along);
  }
  std::ranges::sort(stops);

  struct Part {
    WholeCost end;
    std::optional<std::size_t> outlet;
  };
  std::vector<Part> parts;
  const auto extend = [&](WholeCost end, std::optional<std::size_t> outlet) {
    if (end <= (parts.empty() ? 0 : parts.back().end)) return;
    if (!parts.empty() && parts.back().outlet == outlet) parts.pop_back();
    parts.push_back({end, outlet});
  };
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const WholeCost start = stops[i - 1];
    const WholeCost end = stops[i];
    const Label back = edge.one_way ? Label() : nearest.from({.edge = index, .along = start});
    const Label onward = nearest.from({.edge = index, .along = end});
    const WholeCost even = std::clamp((start + end + onward.cost - back.cost) / 2, start, end);
    const WholeCost split = back.cost == roads::kUnreachable     ? start
                            : onward.cost == roads::kUnreachable ? end
                                                                 : even;
    extend(std::min(split, start + (limit - back.cost)), back.place);
    extend(std::clamp(end - (limit - onward.cost), split, end), std::nullopt);
    extend(end, onward.place);
  }
  WholeCost start = 0;
  for (const Part& part : parts) {
    catchments.push_back({network.stretch(edge, start, part.end), part.outlet});
    start = part.end;
  }
}

}  // namespace

Roads::Roads(const StreetMap& streets, Metric metric, const StreetMap* footways)
    : streets_(std::make_shared<roads::Router>(streets, metric)),
      footways_(footways != nullptr ? walked_both_ways(*footways) : nullptr) {}

Metric Roads::metric() const { return streets_->network().metric(); }

std::vector<Point> Roads::junctions() const { return streets_->usable_junctions(); }

std::optional<double> Roads::cost(Point from, Point to) const {
  const roads::NearestOutlet nearest(*streets_, {streets_->snapper().snap(to, Heading::kInward)},
                                     roads::most_within({}));
  const WholeCost cost = nearest.from(streets_->snapper().snap(from, Heading::kOutward)).cost;
  if (cost == roads::kUnreachable) return std::nullopt;
  return cost / roads::kCostsPerUnit;
}

std::vector<StreetAccess> Roads::access(std::span<const Point> positions,
                                        std::span<const Point> outlets,
                                        const Options& options) const {
  Work work(options);
  const roads::NearestOutlet nearest(*streets_, streets_->destinations(outlets, work),
                                     roads::most_within({}));
  std::vector<StreetAccess> found;
  for (const roads::Access& place : streets_->origins(positions, work)) {
    found.push_back({place.metres, nearest.from(place).cost != roads::kUnreachable});
  }
  return found;
}

std::vector<StreetCatchment> Roads::catchments(std::span<const Point> outlets,
                                               std::optional<double> limit,
                                               const Options& options) const {
  Work work(options);
  const WholeCost most = roads::most_within(limit);
  const roads::NearestOutlet nearest(*streets_, streets_->destinations(outlets, work), most);
  std::vector<StreetCatchment> found;
  for (std::uint32_t edge = 0; edge < streets_->network().edges().size(); ++edge) {
    if (!streets_->snapper().is_usable(edge, Heading::kOutward)) continue;
    divide_edge(streets_->network(), edge, nearest, most, found);
  }
  return found;
}

}  // namespace standoff
