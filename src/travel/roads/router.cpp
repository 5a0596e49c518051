#include "travel/roads/router.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "standoff/errors.h"

namespace standoff::roads {
namespace {

/// Tuned: positions for each task, about a millisecond's work.
constexpr std::size_t kSnapsPerTask = 256;
/// Tuned: searches for each thread between two reports of progress.
constexpr std::size_t kSearchesPerRound = 32;

/// Calls visit(junction, cost) for each end of its edge by which a trip may leave the place, or
/// with `kInward` arrive at it.
template <class Visit>
void for_each_end(const Network& network, const Access& place, Heading heading,
                  const Visit& visit) {
  const Edge& edge = network.edges()[place.edge];
  const WholeCost rest = network.cost(edge) - place.along;
  // A place at a junction is on all of its streets, whichever way this one runs.
  if (place.along == 0) visit(edge.from, place.leg);
  if (rest == 0) visit(edge.to, place.leg);
  if (place.along == 0 || rest == 0) return;
  if (!edge.one_way || heading == Heading::kInward) visit(edge.from, place.leg + place.along);
  if (!edge.one_way || heading == Heading::kOutward) visit(edge.to, place.leg + rest);
}

/// The cost between two places of one edge without leaving it.
WholeCost along_edge(const Network& network, const Access& from, const Access& to) {
  if (network.edges()[from.edge].one_way && to.along < from.along) return kUnreachable;
  return from.leg + std::abs(to.along - from.along) + to.leg;
}

Heading opposite(Heading heading) {
  return heading == Heading::kInward ? Heading::kOutward : Heading::kInward;
}

}  // namespace

Router::Router(const StreetMap& map, Metric metric)
    : network_(map, metric), graph_(network_), snapper_(network_, graph_) {}

std::vector<Point> Router::usable_junctions() const {
  std::vector<Point> positions;
  for (std::size_t i = 0; i < network_.edges().size(); ++i) {
    if (!snapper_.is_usable(i, Heading::kInward)) continue;
    positions.push_back(network_.junction(network_.edges()[i].from));
    positions.push_back(network_.junction(network_.edges()[i].to));
  }
  std::ranges::sort(positions, {}, [](Point p) { return std::pair(p.x, p.y); });
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  return positions;
}

std::vector<Access> Router::snap(std::span<const Point> positions, Heading heading,
                                 Work& work) const {
  std::vector<Access> places(positions.size());
  for (std::size_t done = 0; done < places.size(); done += Work::kChunk) {
    work.report("finding the nearest streets", static_cast<double>(done) / places.size());
    const std::size_t end = std::min(places.size(), done + Work::kChunk);
    work.parallel((end - done + kSnapsPerTask - 1) / kSnapsPerTask, [&](std::size_t task) {
      const std::size_t first = done + task * kSnapsPerTask;
      for (std::size_t i = first; i < std::min(end, first + kSnapsPerTask); ++i) {
        places[i] = snapper_.snap(positions[i], heading);
      }
    });
  }
  return places;
}

double scaled(double amount) {
  if (!(amount >= 0)) throw InputError(fmt::format("a limit of {} must be 0 or more", amount));
  const double cost = std::min(amount * kCostsPerUnit, static_cast<double>(kUnreachable - 1));
  // 1.001 stands for 1001 thousandths, though its double does not. The same goes for a distance
  // that was converted to feet, at 15 digits, and back.
  constexpr double kTypedPrecision = 2e-14;
  const double whole = std::round(cost);
  return std::abs(cost - whole) <= kTypedPrecision * whole ? whole : cost;
}

WholeCost most_within(std::optional<double> limit) {
  return limit ? static_cast<WholeCost>(scaled(*limit)) : kUnreachable - 1;
}

void add_starts(const Network& network, const Access& place, Heading heading, Label label,
                std::vector<Search::Start>& starts) {
  for_each_end(network, place, heading, [&](std::uint32_t junction, WholeCost cost) {
    starts.push_back({junction, {label.cost + cost, label.place}});
  });
}

Targets::Targets(const Network& network, std::vector<Access> places, Heading heading)
    : places_(std::move(places)),
      heading_(heading),
      firsts_(network.junctions() + 1),
      by_edge_(places_.size()) {
  for (const Access& place : places_) {
    for_each_end(network, place, opposite(heading), [&](auto end, WholeCost) { ++firsts_[end]; });
  }
  std::partial_sum(firsts_.begin(), firsts_.end(), firsts_.begin());
  beside_.resize(firsts_.back());
  for (std::uint32_t i = 0; i < places_.size(); ++i) {
    for_each_end(network, places_[i], opposite(heading), [&](auto end, WholeCost cost) {
      beside_[--firsts_[end]] = {cost, i};
    });
  }
  std::iota(by_edge_.begin(), by_edge_.end(), 0);
  std::ranges::sort(by_edge_, {}, [&](std::uint32_t i) { return places_[i].edge; });
}

std::span<const std::uint32_t> Targets::on_edge(std::uint32_t edge) const {
  const auto edge_of = [&](std::uint32_t place) { return places_[place].edge; };
  return {std::ranges::lower_bound(by_edge_, edge, {}, edge_of),
          std::ranges::upper_bound(by_edge_, edge, {}, edge_of)};
}

Finder::Finder(const Router& router, const Targets& targets)
    : network_(router.network()),
      targets_(targets),
      search_(router.graph(), targets.heading()),
      least_(targets.places().size(), kUnreachable) {}

std::vector<Label> Finder::within(std::span<const Access> places, WholeCost limit,
                                  std::span<const Label> ahead) {
  std::vector<Label> found;
  const auto offer = [&](std::uint32_t target, WholeCost cost) {
    if (cost > limit || cost >= least_[target]) return;
    if (least_[target] == kUnreachable) found.push_back({0, target});
    least_[target] = cost;
  };
  const bool outward = targets_.heading() == Heading::kOutward;
  std::vector<Search::Start> starts;
  for (const Access& place : places) {
    add_starts(network_, place, targets_.heading(), {0, 0}, starts);
    for (const std::uint32_t target : targets_.on_edge(place.edge)) {
      const Access& other = targets_.places()[target];
      offer(target,
            outward ? along_edge(network_, place, other) : along_edge(network_, other, place));
    }
  }
  search_.run(starts, ahead.empty() ? limit : 0, ahead);
  for (const std::uint32_t junction : search_.reached()) {
    const WholeCost cost = search_.labels()[junction].cost;
    for (const Label& target : targets_.beside(junction)) offer(target.place, cost + target.cost);
  }
  for (Label& target : found) target.cost = std::exchange(least_[target.place], kUnreachable);
  return found;
}

void find_from_each(const Router& router, std::span<const Access> places, const Targets& targets,
                    const std::function<WholeCost(std::size_t)>& limit,
                    const std::function<void(std::uint32_t, std::span<const Label>)>& take,
                    Work& work) {
  std::vector<std::unique_ptr<Finder>> finders(work.threads());
  std::vector<std::vector<Label>> found(kSearchesPerRound * finders.size());
  for (std::size_t done = 0; done < places.size(); done += found.size()) {
    work.report("searching the streets", static_cast<double>(done) / places.size());
    const std::size_t count = std::min(found.size(), places.size() - done);
    work.parallel(std::min(count, finders.size()), [&](std::size_t thread) {
      if (!finders[thread]) finders[thread] = std::make_unique<Finder>(router, targets);
      for (std::size_t i = thread; i < count; i += finders.size()) {
        found[i] = finders[thread]->within(places.subspan(done + i, 1), limit(done + i));
      }
    });
    for (std::size_t i = 0; i < count; ++i) take(done + i, found[i]);
  }
  work.count("street_searches", std::ssize(places));
}

NearestOutlet::NearestOutlet(const Router& router, std::vector<Access> outlets, WholeCost limit)
    : network_(router.network()),
      outlets_(network_, std::move(outlets), Heading::kOutward),
      search_(router.graph(), Heading::kInward),
      limit_(limit) {
  std::vector<Search::Start> starts;
  for (std::uint32_t i = 0; i < outlets_.places().size(); ++i) {
    add_starts(network_, outlets_.places()[i], Heading::kInward, {0, i}, starts);
  }
  search_.run(starts, limit);
}

Label NearestOutlet::from(const Access& place) const {
  Label nearest;
  for_each_end(network_, place, Heading::kOutward, [&](std::uint32_t junction, WholeCost cost) {
    const Label& onward = search_.labels()[junction];
    nearest = std::min(nearest, {cost + onward.cost, onward.place});
  });
  for (const std::uint32_t outlet : outlets_.on_edge(place.edge)) {
    nearest = std::min(nearest, {along_edge(network_, place, outlets_.places()[outlet]), outlet});
  }
  return nearest.cost <= limit_ ? nearest : Label();
}

}  // namespace standoff::roads
