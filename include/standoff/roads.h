#pragma once

// Travel along streets, for `Travel::roads` in standoff/plan.h (docs/roads.md).
//
//   StreetMap map;
//   map.add_line({{0, 0}, {500, 0}, {500, 300}});
//   map.add_line({{500, 0}, {900, 0}}, 50, true);
//   map.join_shared_vertices();
//   const Roads roads(map, Metric::kTime);
//   market_shares(customers, outlets, {.roads = &roads, .limit = 600});
//
// A trip is the straight leg to the nearest point of a usable street, the shortest route, and the
// leg from the street. Costs are rounded to whole millimetres or milliseconds for each straight
// segment and each leg, and are exact from there on. They are given in metres or seconds.

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "standoff/market.h"
#include "standoff/options.h"
#include "standoff/shapes.h"

namespace standoff {

/// In km/h. The legs to and from the street are always walked.
inline constexpr double kWalkingSpeed = 5;
/// On roads, no coordinate may be further from 0 than this.
inline constexpr double kMaxStreetMetres = 1e9;

/// What customers minimise.
enum class Metric { kTime, kDistance };

struct Street {
  /// Indices into `StreetMap::nodes`.
  std::vector<std::uint32_t> nodes;
  /// In km/h.
  double speed = kWalkingSpeed;
  /// It may be travelled only in the order of its nodes.
  bool one_way = false;
};

/// Streets in the customers' plane. They meet where they share a node, not where they only cross.
struct StreetMap {
  std::vector<Point> nodes{};
  std::vector<Street> streets{};
  double metres_per_unit = 1;

  /// Adds a street with nodes of its own.
  void add_line(const Polyline& line, double speed = kWalkingSpeed, bool one_way = false);
  /// Makes the streets share their nodes wherever those have the same position.
  void join_shared_vertices();
};

/// How a position is joined to the streets.
struct StreetAccess {
  /// The straight distance to the nearest usable street.
  double metres = 0;
  /// Whether any of the given outlets can be reached from it, however far away.
  bool reaches_outlet = false;
};

/// A stretch of street from which the same outlet is nearest.
struct StreetCatchment {
  Polyline line;
  /// Absent if no outlet is within the limit.
  std::optional<std::size_t> outlet;
};

namespace roads {
class Router;
struct Inside;
}  // namespace roads

/// Streets that are prepared for searching. Threads may share them, and copies are cheap.
class Roads {
 public:
  /// With `footways`, the rules of a plan (R, the spacing and what is to be avoided) are measured
  /// by walking along those, in either direction. Throws InputError if a map is faulty or empty.
  explicit Roads(const StreetMap& streets, Metric metric = Metric::kTime,
                 const StreetMap* footways = nullptr);

  [[nodiscard]] Metric metric() const;
  [[nodiscard]] bool has_footways() const { return footways_ != nullptr; }
  /// Where usable streets meet or end, each position once.
  [[nodiscard]] std::vector<Point> junctions() const;

  /// The cost of one trip. Absent if there is no route.
  [[nodiscard]] std::optional<double> cost(Point from, Point to) const;
  [[nodiscard]] std::vector<StreetAccess> access(std::span<const Point> positions,
                                                 std::span<const Point> outlets = {},
                                                 const Options& options = {}) const;
  /// Divides the usable streets among the outlets. Of equally near outlets, the first wins.
  [[nodiscard]] std::vector<StreetCatchment> catchments(std::span<const Point> outlets,
                                                        std::optional<double> limit = {},
                                                        const Options& options = {}) const;

 private:
  friend struct roads::Inside;
  std::shared_ptr<const roads::Router> streets_;
  std::shared_ptr<const roads::Router> footways_;
};

}  // namespace standoff
