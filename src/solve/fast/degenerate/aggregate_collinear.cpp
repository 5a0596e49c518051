#include "solve/fast/degenerate/aggregate_collinear.h"

#include <algorithm>

#include "market/sample.h"

namespace standoff {
namespace {

constexpr std::size_t kAggregates = 1024;

/// Places on a line are distances from `origin`.
struct Street {
  Vec2 origin;
  Vec2 along;
  /// Nearly all of its customers are between these places.
  double from = INFINITY;
  double to = -INFINITY;

  [[nodiscard]] double place(const Vec2& point) const { return dot(along, point - origin); }
  [[nodiscard]] double aside(const Vec2& point) const {
    return std::abs(cross(along, point - origin));
  }
};

/// A line that half of the point set is within `near` of.
std::optional<Street> street_in(const WeightedPoints& points, double near) {
  constexpr std::size_t kLooks = 64;
  if (points.size < 4 * kAggregates) return std::nullopt;
  const PointStore seen = thinned(points, points.size / kLooks);
  const WeightedPoints sample = seen.points();
  for (std::size_t k = 0; k < kLooks / 2; ++k) {
    Street street = {sample.at(k), unit(sample.at(k + kLooks / 2) - sample.at(k))};
    std::size_t count = 0;
    for (std::size_t i = 0; i < sample.size; ++i) {
      if (!(street.aside(sample.at(i)) < near)) continue;
      ++count;
      street.from = std::min(street.from, street.place(sample.at(i)));
      street.to = std::max(street.to, street.place(sample.at(i)));
    }
    if (2 * count > sample.size && street.from < street.to) return street;
  }
  return std::nullopt;
}

void add_aggregated(const WeightedPoints& points, const Street& street, double near,
                    Aggregated& aggregated) {
  struct Aggregate {
    Vec2 member;
    Mass mass = 0;
  };
  std::vector<Aggregate> aggregates(kAggregates);
  const double per_place = kAggregates / (street.to - street.from);
  for (std::size_t i = 0; i < points.size; ++i) {
    const Vec2 point = points.at(i);
    if (street.aside(point) >= near) {
      aggregated.problem.store.add(point, points.mass(i));
      continue;
    }
    const double place =
        std::clamp((street.place(point) - street.from) * per_place, 0.0, kAggregates - 1.0);
    Aggregate& aggregate = aggregates[static_cast<int>(place)];
    aggregate = {point, aggregate.mass + points.mass(i)};
  }
  std::vector<double> asides = {0};
  for (const auto& [member, mass] : aggregates) {
    if (mass == 0) continue;
    aggregated.problem.store.add(member, mass);
    asides.push_back(street.aside(member));
  }
  std::ranges::sort(asides);
  aggregated.thickness = std::max(aggregated.thickness, asides[asides.size() * 3 / 4]);
}

}  // namespace

std::optional<Aggregated> aggregate_collinear(const ReducedProblem& reduction) {
  const double near = reduction.reach / 256;
  std::vector<std::optional<Street>> streets;
  std::size_t on_lines = 0;
  for (const Sector& sector : reduction.sectors) {
    if (streets.emplace_back(street_in(sector.points, near))) on_lines += sector.points.size;
  }
  if (on_lines <= reduction.size() / 4) return std::nullopt;

  Aggregated aggregated = {ReducedProblem(*reduction.instance)};
  ReducedProblem& problem = aggregated.problem;
  problem.sectors = reduction.sectors;
  problem.centre = reduction.centre;
  problem.reach = reduction.reach;
  // The sectors point into the store, which therefore must not grow.
  problem.store.reserve(reduction.size());
  for (std::size_t k = 0; k < streets.size(); ++k) {
    WeightedPoints& points = problem.sectors[k].points;
    const std::size_t first = problem.store.size();
    if (const std::optional<Street>& street = streets[k]) {
      add_aggregated(points, *street, near, aggregated);
    } else {
      for (std::size_t i = 0; i < points.size; ++i) problem.store.add(points.at(i), points.mass(i));
    }
    points = problem.store.points().slice(first, problem.store.size() - first);
  }
  return aggregated;
}

}  // namespace standoff
