#pragma once

// How the customers of `plan` and `shares` travel: in straight lines, by a table, or by road.

#include "io/json/saved.h"
#include "questions/plan/costs.h"
#include "questions/plan/roads.h"

namespace standoff::questions {

struct Journeys {
  /// At most one of these is set.
  std::shared_ptr<const CostFile> costs;
  std::optional<RoadTravel> roads;
  std::optional<double> limit;

  [[nodiscard]] static Journeys read(const Request& request, const io::Dataset& market);
  /// Those of a saved result, from the table or the streets that `request` names.
  [[nodiscard]] static Journeys recall(const io::Saved& result, const Request& request,
                                       const io::Dataset& market);

  /// A view of this object.
  [[nodiscard]] Travel travel() const;
  /// Adds `max_travel`, and `costs` or `roads`, where they apply.
  void add_to(io::Json& document) const;
  [[nodiscard]] report::Fact fact(const io::Plane& plane) const;
  /// The cost of a trip, for people.
  [[nodiscard]] std::string cost_text(double cost, const io::Plane& plane) const;
};

/// The options about existing outlets and travel, which `plan` and `shares` both take.
[[nodiscard]] std::vector<Option> market_options();

/// Adds `options`: those that say how to read the outlets and the costs.
void add_reading_options(io::Json& document, const Request& request);
/// The request, with those of a saved result.
[[nodiscard]] Request with_saved_options(Request request, const io::Saved& result);

}  // namespace standoff::questions
