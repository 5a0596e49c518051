#include "solve/fast/degenerate/aggregate_collinear.h"

#include <algorithm>

#include "market/sample.h"

namespace standoff {
namespace {

/// Tuned: how many aggregates stand for one line's customers.
constexpr std::size_t kAggregates = 1024;

/// Places on a line are distances from `origin`.
struct FittedLine {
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

/// A line that half of the customers are within `near` of.
std::optional<FittedLine> line_in(const WeightedPoints& points, double near) {
  constexpr std::size_t kLooks = 64;
  if (points.size < 4 * kAggregates) return std::nullopt;
  const PointStore seen = thinned(points, points.size / kLooks);
  const WeightedPoints sample = seen.points();
  for (std::size_t k = 0; k < kLooks / 2; ++k) {
    FittedLine line = {sample.at(k), unit(sample.at(k + kLooks / 2) - sample.at(k))};
    std::size_t count = 0;
    for (std::size_t i = 0; i < sample.size; ++i) {
      if (!(line.aside(sample.at(i)) < near)) continue;
      ++count;
      line.from = std::min(line.from, line.place(sample.at(i)));
      line.to = std::max(line.to, line.place(sample.at(i)));
    }
    if (2 * count > sample.size && line.from < line.to) return line;
  }
  return std::nullopt;
}

void add_aggregated(const WeightedPoints& points, const FittedLine& line, double near,
                    Aggregated& aggregated) {
  struct Aggregate {
    Vec2 member;
    Mass mass = 0;
  };
  std::vector<Aggregate> aggregates(kAggregates);
  const double per_place = kAggregates / (line.to - line.from);
  for (std::size_t i = 0; i < points.size; ++i) {
    const Vec2 point = points.at(i);
    if (line.aside(point) >= near) {
      aggregated.problem.store.add(point, points.mass(i));
      continue;
    }
    const double place =
        std::clamp((line.place(point) - line.from) * per_place, 0.0, kAggregates - 1.0);
    Aggregate& aggregate = aggregates[static_cast<int>(place)];
    aggregate = {point, aggregate.mass + points.mass(i)};
  }
  std::vector<double> asides = {0};
  for (const auto& [member, mass] : aggregates) {
    if (mass == 0) continue;
    aggregated.problem.store.add(member, mass);
    asides.push_back(line.aside(member));
  }
  std::ranges::sort(asides);
  aggregated.thickness = std::max(aggregated.thickness, asides[asides.size() * 3 / 4]);
}

}  // namespace

std::optional<Aggregated> aggregate_collinear(const ReducedProblem& reduction) {
  // Tuned: a customer within this part of the reach counts as on a line.
  constexpr double kOnLine = 1.0 / 256;
  const double near = kOnLine * reduction.reach;
  std::vector<std::optional<FittedLine>> lines;
  std::size_t on_lines = 0;
  for (const Sector& sector : reduction.sectors) {
    if (lines.emplace_back(line_in(sector.points, near))) on_lines += sector.points.size;
  }
  if (on_lines <= reduction.size() / 4) return std::nullopt;

  Aggregated aggregated = {ReducedProblem(*reduction.instance)};
  ReducedProblem& problem = aggregated.problem;
  problem.sectors = reduction.sectors;
  problem.centre = reduction.centre;
  problem.reach = reduction.reach;
  // The sectors point into the store, which therefore must not grow.
  problem.store.reserve(reduction.size());
  for (std::size_t k = 0; k < lines.size(); ++k) {
    WeightedPoints& points = problem.sectors[k].points;
    const std::size_t first = problem.store.size();
    if (const std::optional<FittedLine>& line = lines[k]) {
      add_aggregated(points, *line, near, aggregated);
    } else {
      for (std::size_t i = 0; i < points.size; ++i) problem.store.add(points.at(i), points.mass(i));
    }
    points = problem.store.points().slice(first, problem.store.size() - first);
  }
  return aggregated;
}

}  // namespace standoff
