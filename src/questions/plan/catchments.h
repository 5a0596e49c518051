#pragma once

// The ground of each outlet, for maps. Nothing here is exact, and nothing flows back to a result.

#include "questions/plan/travel.h"

namespace standoff::questions {

/// The outlets of a map, in the order of opening.
struct OpenOutlets {
  std::vector<Point> positions;
  /// For each, the role of the streets that it wins.
  std::vector<std::string_view> street_roles;
};

/// By road, the streets. In straight lines, a "catchment" for each of the first `existing` outlets.
[[nodiscard]] report::Overlays ground_overlays(OpenOutlets outlets, std::size_t existing,
                                               Journeys journeys);

/// Sets the answer's `customer_outlets`, after adding an outlet for the customers who use none.
void set_customer_outlets(report::Answer& answer, std::vector<std::int32_t> used);

}  // namespace standoff::questions
