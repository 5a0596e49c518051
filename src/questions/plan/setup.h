#pragma once

// The game that `plan` is asked about: outlets, sites, rules and travel, from files or from a
// result.

#include "questions/plan/places.h"

namespace standoff::questions {

struct Setup {
  Journeys journeys;
  ExistingOutlets outlets;
  std::optional<PlaceList> sites;
  std::optional<PlaceList> rival_sites;
  bool rival_anywhere = false;
  std::optional<std::vector<Polygon>> within;
  std::vector<Point> avoid_points;
  std::vector<Polygon> avoid_polygons;
  double avoid_distance = 0;
  double spacing = 0;

  /// `journeys` says how ids are read. What the request does not name is left empty.
  [[nodiscard]] static Setup read(const Request& request, const io::Dataset& market,
                                  Journeys journeys);
  [[nodiscard]] static Setup recall(const io::Saved& result, Journeys journeys);

  /// A view of this object.
  [[nodiscard]] PlanProblem problem(const io::Plane& plane) const;
  /// The list that a firm chooses from, or null.
  [[nodiscard]] const PlaceList* list_of(report::Side firm) const;
  /// The value of a result's key `setup`: every position that `verify` needs.
  [[nodiscard]] io::Json json() const;
};

/// The sites of --at-sites, and then those of --at.
[[nodiscard]] PlaceList read_fixed(const Request& request, const io::Dataset& market,
                                   const Setup& setup);

/// Refuses rules on distance where a table of costs has left some place without a position.
void require_positions(const Setup& setup, const PlaceList& fixed, double min_distance);

}  // namespace standoff::questions
