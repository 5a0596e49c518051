#pragma once

// Streets cut at their junctions into edges, with whole costs: millimetres or milliseconds. Each
// straight segment is rounded once, and from there on all sums and comparisons are exact.

#include <cstdint>
#include <span>
#include <vector>

#include "standoff/roads.h"

namespace standoff::roads {

using WholeCost = std::int64_t;
/// More than any trip costs. A double holds every smaller cost exactly.
inline constexpr WholeCost kUnreachable = WholeCost{1} << 53;
/// Costs in one metre or one second.
inline constexpr double kCostsPerUnit = 1000;

/// A street from one junction to the next.
struct Edge {
  std::uint32_t from;
  std::uint32_t to;
  /// Its points are those from `first` to `last`, both included.
  std::uint32_t first;
  std::uint32_t last;
  bool one_way;
};

/// Where a customer, an outlet or a site meets the streets.
struct Access {
  std::uint32_t edge = 0;
  /// The length of the leg, for warnings.
  float metres = 0;
  /// The cost from the edge's start.
  WholeCost along = 0;
  /// The cost of the straight leg to the street.
  WholeCost leg = 0;
};

class Network {
 public:
  /// Throws an InputError if the map is faulty.
  Network(const StreetMap& map, Metric metric);

  [[nodiscard]] std::size_t junctions() const { return junctions_.size(); }
  [[nodiscard]] Point junction(std::size_t index) const { return junctions_[index]; }
  [[nodiscard]] std::span<const Edge> edges() const { return edges_; }
  [[nodiscard]] Point point(std::size_t index) const { return points_[index]; }
  /// The cost from the start of its edge to a point.
  [[nodiscard]] WholeCost along(std::size_t point) const { return along_[point]; }
  [[nodiscard]] WholeCost cost(const Edge& edge) const { return along_[edge.last]; }
  [[nodiscard]] double metres(const Edge& edge) const;
  [[nodiscard]] double metres_per_unit() const { return metres_per_unit_; }
  [[nodiscard]] Metric metric() const { return metric_; }
  /// The cost of a straight leg of this many metres.
  [[nodiscard]] WholeCost leg_cost(double metres) const;
  /// The part of an edge between two costs from its start.
  [[nodiscard]] Polyline stretch(const Edge& edge, WholeCost start, WholeCost end) const;

 private:
  [[nodiscard]] double metres(Point a, Point b) const;
  [[nodiscard]] double unrounded_cost(double metres, double speed) const;

  Metric metric_;
  double metres_per_unit_;
  std::vector<Point> junctions_;
  std::vector<Edge> edges_;
  std::vector<Point> points_;
  std::vector<WholeCost> along_;
};

}  // namespace standoff::roads
