#pragma once

// What a plan needs to know about distances, on roads. The arguments must outlive the results.

#include "standoff/roads.h"
#include "travel/travel.h"

namespace standoff::travel {

/// `limit` is in seconds or metres, and costs are in milliseconds or millimetres.
[[nodiscard]] std::unique_ptr<Costs> road_costs(const Market& market, const Roads& roads,
                                                std::span<const Place> outlets,
                                                std::optional<double> limit, Work& work);

/// For roads that have footways.
[[nodiscard]] std::unique_ptr<Ruler> walking_ruler(const Market& market, const Roads& roads);

/// Throws InputError if a place has no position.
[[nodiscard]] std::vector<Point> positions_of(std::span<const Place> places);

}  // namespace standoff::travel
