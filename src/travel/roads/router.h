#pragma once

// Trips between places, which may lie anywhere beside the streets. A search runs over junctions
// only: places are joined to the ends of their edge, and to the other places on that edge.

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "market/work.h"
#include "travel/roads/graph.h"
#include "travel/roads/snap.h"

namespace standoff::roads {

/// A network with its graph and its index of segments.
class Router {
 public:
  Router(const StreetMap& map, Metric metric);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Graph& graph() const { return graph_; }
  [[nodiscard]] const Snapper& snapper() const { return snapper_; }
  /// The junctions at which a trip may end, each position once.
  [[nodiscard]] std::vector<Point> usable_junctions() const;

  /// Where trips from these positions meet the streets.
  [[nodiscard]] std::vector<Access> origins(std::span<const Point> positions, Work& work) const {
    return snap(positions, Heading::kOutward, work);
  }
  /// Where trips to these positions leave the streets.
  [[nodiscard]] std::vector<Access> destinations(std::span<const Point> positions,
                                                 Work& work) const {
    return snap(positions, Heading::kInward, work);
  }

 private:
  [[nodiscard]] std::vector<Access> snap(std::span<const Point> positions, Heading heading,
                                         Work& work) const;

  Network network_;
  Graph graph_;
  Snapper snapper_;
};

/// The parts of `Roads` that only the library sees.
struct Inside {
  [[nodiscard]] static const Router& streets(const Roads& roads) { return *roads.streets_; }
  [[nodiscard]] static const Router& footways(const Roads& roads) { return *roads.footways_; }
};

/// Seconds or metres as a cost, which need not be whole. Throws InputError if it is negative or
/// NaN.
[[nodiscard]] double scaled(double amount);
/// The greatest cost within a limit in seconds or metres.
[[nodiscard]] WholeCost most_within(std::optional<double> limit);

/// The starts of a search from a place, with the label's cost added.
void add_starts(const Network& network, const Access& place, Heading heading, Label label,
                std::vector<Search::Start>& starts);

/// Places that a search looks for.
class Targets {
 public:
  /// `heading` is that of the search.
  Targets(const Network& network, std::vector<Access> places, Heading heading);

  [[nodiscard]] std::span<const Access> places() const { return places_; }
  [[nodiscard]] Heading heading() const { return heading_; }
  /// The places that are next to a junction, each with the cost between the two.
  [[nodiscard]] std::span<const Label> beside(std::uint32_t junction) const {
    return std::span(beside_).subspan(firsts_[junction], firsts_[junction + 1] - firsts_[junction]);
  }
  [[nodiscard]] std::span<const std::uint32_t> on_edge(std::uint32_t edge) const;

 private:
  std::vector<Access> places_;
  Heading heading_;
  std::vector<std::size_t> firsts_;
  std::vector<Label> beside_;
  std::vector<std::uint32_t> by_edge_;
};

/// Finds the targets that are near to one place after another. For one thread at a time.
class Finder {
 public:
  Finder(const Router& router, const Targets& targets);

  /// The targets within `limit` of any of the places, with their least costs, in no special order.
  /// `ahead` is as in `Search::run`, where the limit is then 0.
  [[nodiscard]] std::vector<Label> within(std::span<const Access> places, WholeCost limit,
                                          std::span<const Label> ahead = {});

 private:
  const Network& network_;
  const Targets& targets_;
  Search search_;
  /// For each target. Between calls, all are unreachable.
  std::vector<WholeCost> least_;
};

/// Searches from each place in parallel, as far as limit(place). Calls take(place, targets found)
/// in the places' order, on the calling thread.
void find_from_each(const Router& router, std::span<const Access> places, const Targets& targets,
                    const std::function<WholeCost(std::size_t)>& limit,
                    const std::function<void(std::uint32_t, std::span<const Label>)>& take,
                    Work& work);

/// The nearest outlet from anywhere, after one search from all of them.
class NearestOutlet {
 public:
  NearestOutlet(const Router& router, std::vector<Access> outlets, WholeCost limit);

  /// The cost is `kUnreachable` if no outlet is within the limit.
  [[nodiscard]] Label from(const Access& place) const;
  [[nodiscard]] const Targets& outlets() const { return outlets_; }

 private:
  const Network& network_;
  Targets outlets_;
  Search search_;
  WholeCost limit_;
};

}  // namespace standoff::roads
